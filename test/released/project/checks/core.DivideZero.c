int mean(int sum, int count) {
  if (count == 0) sum = 0;
  return sum / count;
}
