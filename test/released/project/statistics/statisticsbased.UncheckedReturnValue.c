int save_all(void);
int step0_save(void) { return save_all() ? 1 : 0; }
int step1_save(void) { return save_all() ? 1 : 0; }
int step2_save(void) { return save_all() ? 1 : 0; }
int step3_save(void) { return save_all() ? 1 : 0; }
int step4_save(void) { return save_all() ? 1 : 0; }
int step5_save(void) { return save_all() ? 1 : 0; }
int step6_save(void) { return save_all() ? 1 : 0; }
int step7_save(void) { return save_all() ? 1 : 0; }
int step8_save(void) { return save_all() ? 1 : 0; }
int step9_save(void) { return save_all() ? 1 : 0; }
int last_save(void) { save_all(); return 0; }
