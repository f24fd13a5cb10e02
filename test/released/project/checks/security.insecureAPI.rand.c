int rand(void);
unsigned arc4random(void);

unsigned token(void) {
  return rand();
}
