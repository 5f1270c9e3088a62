// base: model
// fails: compress.size
// mistake: bits-as-text
