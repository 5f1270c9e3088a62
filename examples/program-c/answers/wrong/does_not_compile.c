// fails: table, compress, expand

int main(void) { return missing; }
