package pattern

// An estimate is what one context has shown so far. Its zero knows nothing.
type estimate struct {
	bias int32 // from −certain for always no to +certain for always yes
	verdict
	age uint8 // answers seen, up to maxAge
}

// A verdict follows from a bias. It is worked out ahead, as the next sample waits for it.
type verdict struct{ class, expectsNo uint8 }

const (
	certain = 1 << 22
	maxAge  = 255

	// Questions are sorted by the size of their context's bias, except in flat
	// surroundings, where the likely answer is always "the same again".
	biasClasses = 12
	flatClass   = biasClasses
	classes     = biasClasses + 2

	biasShift = 12 // leaves 1024 steps from no bias to certainty
)

// classStarts holds the least |bias| >> biasShift of each class.
var classStarts = [biasClasses]int{0, 160, 340, 500, 640, 750, 840, 905, 955, 990, 1010, 1020}

// verdicts is indexed by the top bits of a bias, in two's complement.
var verdicts = func() (table [2 * certain >> biasShift]verdict) {
	for class, start := range classStarts {
		for size := start; size < len(table)/2; size++ {
			table[size], table[len(table)-1-size] = verdict{uint8(class), 0}, verdict{uint8(class), 1}
		}
	}
	return table
}()

// rates makes the bias the mean of the answers while they are few, and then a moving mean.
var rates = func() (table [256]int32) {
	for age := range table {
		table[age] = (2 << 16) / int32(2*age+3)
	}
	return table
}()

// likely returns the answer to expect: 1 for yes, 0 for no.
func (e *estimate) likely() uint32 { return uint32(e.expectsNo ^ 1) }

func (e *estimate) learn(answer uint32) {
	bias := int64(e.bias)
	bias += (int64(answer)*2*certain - certain - bias) * int64(rates[e.age]) >> 16
	e.bias, e.verdict = int32(bias), verdicts[uint64(bias>>biasShift)%uint64(len(verdicts))]
	e.age = uint8(min(uint32(e.age)+1, maxAge))
}
