package convert

// IsExtension reports whether text is a dot, a letter and up to four more
// letters or digits. Only such a text is stored as an extension, or trusted as
// one, so that a stranger's file cannot steer an output to another folder.
func IsExtension(text string) bool {
	if len(text) < 2 || len(text) > 6 || text[0] != '.' {
		return false
	}
	for i, c := range []byte(text[1:]) {
		if letter := 'a' <= c|0x20 && c|0x20 <= 'z'; !letter && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return true
}
