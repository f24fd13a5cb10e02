// bugpath: -e optin.performance.Padding --checker-config optin.performance.Padding:AllowedPad=4
struct loose { char a; double b; char c; }; // expected-warning{{`struct loose` takes 24 bytes, and would take 16 with its members in the order b, a, c}}
typedef struct { char a; long b; int c; } unnamed; // expected-warning{{`unnamed` takes 24 bytes}}
struct slight { char a; int b; char c; };
struct repeated { char a; short b; char c; }; // expected-warning{{would take 4}}
struct tight { double b; char a, c; };
struct __attribute__((packed)) packed { char a; double b; char c; };
struct flags { char a; long b : 40; char c; double d; char e; };
struct tail { char a; double b; char c; long rest[]; };
union either { char a; double b; };

struct repeated many[10];
