// Package specdecoder shows that docs/format.md and docs/format-tiles.md are exact enough to write a
// decoder from. Its test files hold a slow, plain decoder of the default coder's
// files, a file for each section of those pages and with their names.
//
// The decoder shares no code with the real one and must stay that way: change
// it only from the pages. The product is imported only to encode, for the fixed
// dictionary, and for the steps of a recipe.
package specdecoder
