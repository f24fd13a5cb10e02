char *skip(char *text) {
  if (!text) return text + 1;
  return text;
}
