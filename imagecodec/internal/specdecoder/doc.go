// Package specdecoder shows that docs/format.md is exact enough to write a
// decoder from. Its test files hold a slow, plain decoder of the default coder's
// files, a file for each section of that page and with the page's names.
//
// The decoder shares no code with the real one and must stay that way: change
// it only from the page. The product is imported only to encode, for the fixed
// dictionary, and for the steps of a recipe.
package specdecoder
