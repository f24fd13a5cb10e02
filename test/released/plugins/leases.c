int lease_take(void);
void lease_return(int lease);

void lease_kept(void) { lease_take(); }
void lease_returned(void) { lease_return(lease_take()); }
