double rate(double done, int started) {
  double time = 0;
  if (started) time = 2;
  return done / time;
}
