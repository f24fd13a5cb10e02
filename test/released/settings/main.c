// Each function has a report, or lacks one, only because of a setting.
#include <stdlib.h>

int nothing(void), zero_elsewhere(void), save(void);
void greet(void);

#if defined FROM_DATABASE && defined FROM_SETTINGS
int with_both_flags(int n) { return n << 99; }
#endif

void unchecked(void) { char *p = malloc(1); *p = 0; free(p); }
void dead_store(int n) { n = 1; }
int modelled(void) { return 1 / nothing(); }
int not_across_files(void) { return 1 / zero_elsewhere(); }
void plugged_in(void) { greet(); }

int saved_once(void) { return save() ? 1 : 0; }
int saved_again(void) { return save() ? 2 : 0; }
void saved_blindly(void) { save(); }

int in_a_system_header(int *p) {
#include <vendor.h>
}
