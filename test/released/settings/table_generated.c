int left_out(int n) { return n / 0; }
