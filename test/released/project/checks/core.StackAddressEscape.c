const char *label(void) {
  char text[] = "none";
  return text;
}
