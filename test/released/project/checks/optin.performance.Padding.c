struct sample {
  char kind;
  double value;
  char unit;
};

struct sample samples[100];
