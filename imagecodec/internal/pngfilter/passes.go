package pngfilter

// A Pass is the pixels from (X, Y) on, at steps of DX and DY.
type Pass struct{ X, Y, DX, DY int }

// Passes returns the passes in which a picture's pixels are stored.
func Passes(interlaced bool) []Pass {
	if interlaced {
		return []Pass{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
	}
	return []Pass{{0, 0, 1, 1}}
}
