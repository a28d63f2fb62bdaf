package pattern

// An estimate is what one context has shown so far. Its zero knows nothing.
//
// The low byte is its age: the answers seen, up to maxAge. The rest is its bias,
// from −certain for always no to +certain for always yes. As one word it takes
// one load and one store.
type estimate int32

const (
	certain = 1 << 22
	ageBits = 8
	maxAge  = 1<<ageBits - 1

	// Questions are sorted by the size of their context's bias, except in flat
	// surroundings, where the likely answer is always "the same again".
	biasClasses = 12
	flatClass   = biasClasses
	classes     = biasClasses + 2

	biasShift = 12 // leaves 1024 steps from no bias to certainty
)

// classStarts holds the least |bias| >> biasShift of each class.
var classStarts = [biasClasses]int{0, 160, 340, 500, 640, 750, 840, 905, 955, 990, 1010, 1020}

// tables is one variable so that one register can point to all of it.
var tables = func() (t struct {
	classes [1 << (32 - ageBits - biasShift)]uint8 // by the top bits of an estimate
	rates   [maxAge + 1]int32                      // in 65536ths of the way to an answer
	older   [maxAge + 1]estimate                   // one, until the age is at its limit
}) {
	for class, start := range classStarts {
		for size := start; size < certain>>biasShift; size++ {
			t.classes[size], t.classes[len(t.classes)-1-size] = uint8(class), uint8(class)
		}
	}
	// These make the bias the mean of the answers while they are few, and then a moving mean.
	for age := range t.rates {
		t.rates[age], t.older[age] = (2<<16)/int32(2*age+3), estimate(bit(age < maxAge))
	}
	return t
}()

// likely returns the answer to expect: 1 for yes, 0 for no.
func (e estimate) likely() uint32 { return uint32(^e) >> 31 }

func (e estimate) class() uint8 { return tables.classes[uint32(e)>>(ageBits+biasShift)] }

// taught returns the estimate that has also seen this answer.
func (e estimate) taught(answer uint32) estimate {
	age, target := uint8(e), int64(answer)*2*certain-certain
	change := (target - int64(e>>ageBits)) * int64(tables.rates[age]) >> 16
	return e + tables.older[age] + estimate(change)<<ageBits
}
