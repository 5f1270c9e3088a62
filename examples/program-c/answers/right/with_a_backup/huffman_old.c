// base: model
// A backup with a second main, which must not be compiled.

int main(void) { return 1; }
