return p ? 0 : *p;
