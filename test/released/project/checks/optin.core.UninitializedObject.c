struct range { int low, high; };

void range_init(struct range *range) {
  range->low = 0;
}
