int zero_elsewhere(void) { return 0; }
