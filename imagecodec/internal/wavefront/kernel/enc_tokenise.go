package kernel

// Tokenise sets one symbol for each step of a line.
func Tokenise(l *Line, symbols []Vec) {
	l.check(0, len(symbols))
	active.tokenise(l, symbols)
}

func tokenisePortable(l *Line, symbols []Vec) {
	var contexts [Lanes]uint8
	for j := range symbols {
		stepContexts(l, j, &contexts)
		for i, v := range &l.Res[j+Halo] {
			symbols[j][i] = uint16(Token(v)<<ContextBits) | uint16(contexts[i])
			if j >= int(l.Active[i]) {
				symbols[j][i] = outside
			}
		}
	}
}
