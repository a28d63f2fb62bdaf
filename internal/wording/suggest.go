package wording

import (
	"strings"
)

// DidYouMean returns a usage error that ends in the command line that was probably meant.
func DidYouMean(problem string, args ...string) error {
	line := "imghuff"
	for _, arg := range args {
		if arg == "" || strings.ContainsAny(arg, " \t\"'\\$`*?[]{}()<>|&;#~!") {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		line += " " + arg
	}
	return UsageErrorf("%s. Did you mean this? %s", problem, line)
}

// Closest returns the name that typed is most likely a slip for or the start of, or "".
func Closest(typed string, names []string) (closest string) {
	typed = strings.ToLower(typed)
	fewest := min(len(typed)/3, 2) + 1
	for _, name := range names {
		slips := editDistance(typed, name)
		if len(typed) >= 3 && (strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name)) {
			slips = min(slips, 1)
		}
		if slips < fewest {
			closest, fewest = name, slips
		}
	}
	return closest
}

// editDistance counts the letters to add, drop, change or swap with a neighbour to turn a into b.
func editDistance(a, b string) int {
	// between[i][j] is the distance between a[:i] and b[:j].
	between := make([][]int, len(a)+1)
	for i := range between {
		between[i] = make([]int, len(b)+1)
		for j := range between[i] {
			switch {
			case i == 0 || j == 0:
				between[i][j] = i + j
			case a[i-1] == b[j-1]:
				between[i][j] = between[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				between[i][j] = 1 + min(between[i-2][j-2], between[i-1][j], between[i][j-1])
			default:
				between[i][j] = 1 + min(between[i-1][j-1], between[i-1][j], between[i][j-1])
			}
		}
	}
	return between[len(a)][len(b)]
}
