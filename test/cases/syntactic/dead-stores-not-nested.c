// bugpath: --checker-config deadcode.DeadStores:WarnForDeadNestedAssignments=false
int next(void);

int nested(int x) {
  if ((x = next()) > 0) return 1;
  x = next(); // expected-warning{{`x` is never read}}
  return 0;
}
