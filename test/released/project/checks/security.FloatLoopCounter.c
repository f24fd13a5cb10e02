void plot(float);

void curve(void) {
  for (float x = 0.1f; x <= 1.0f; x += 0.1f) plot(x);
}
