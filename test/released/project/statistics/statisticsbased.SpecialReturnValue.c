int *find(void);
int step0_find(void) { int *p = find(); return p ? *p : 0; }
int step1_find(void) { int *p = find(); return p ? *p : 0; }
int step2_find(void) { int *p = find(); return p ? *p : 0; }
int step3_find(void) { int *p = find(); return p ? *p : 0; }
int step4_find(void) { int *p = find(); return p ? *p : 0; }
int step5_find(void) { int *p = find(); return p ? *p : 0; }
int step6_find(void) { int *p = find(); return p ? *p : 0; }
int step7_find(void) { int *p = find(); return p ? *p : 0; }
int step8_find(void) { int *p = find(); return p ? *p : 0; }
int step9_find(void) { int *p = find(); return p ? *p : 0; }
int last_find(void) { int *p = find(); return *p; }
