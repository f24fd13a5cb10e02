unsigned mask(int wide) {
  int bits = wide ? 32 : 8;
  return (1u << bits) - 1;
}
