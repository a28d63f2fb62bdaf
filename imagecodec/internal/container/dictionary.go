package container

// Dictionary primes Deflate for small metadata and recipes. It is part of the format.
const Dictionary = "layout:tiff"

var dictionary = []byte(Dictionary)
