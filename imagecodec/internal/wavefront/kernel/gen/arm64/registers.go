package main

import (
	"fmt"
	"log"
	"regexp"
	"slices"
	"strconv"
)

// A register is virtual until its function is complete. It prints as a placeholder for its number.
type register int

type class int

const (
	general   class = iota
	simd            // any of the 32
	lowerSIMD       // one of the first 16, from which a multiplication can take one lane
)

var classes []class // of each register

func newRegister(c class) register {
	classes = append(classes, c)
	return register(len(classes) - 1)
}

func (r register) String() string { return fmt.Sprintf("{%d}", int(r)) }

// These placeholders also put the number into a field of the instruction's encoding.
func (r register) rd() string { return fmt.Sprintf("{%d@0}", int(r)) }
func (r register) rn() string { return fmt.Sprintf("{%d@5}", int(r)) }
func (r register) rm() string { return fmt.Sprintf("{%d@16}", int(r)) }

var placeholder = regexp.MustCompile(`\{(\d+)(?:@(\d+))?\}`)

// A scalar is a general register.
type scalar struct{ register }

func (x scalar) String() string { return "R" + x.register.String() }

// compute adds an instruction in Go's syntax, less its destination, and returns that.
func compute(format string, operands ...any) scalar {
	x := scalar{newRegister(general)}
	asm("%s, %v", fmt.Sprintf(format, operands...), x)
	return x
}

func (x scalar) advance(by int) { asm("ADD $%d, %v", by, x) }

// An address is a register and a constant offset.
type address struct {
	base   scalar
	offset int
}

func (x scalar) at(offset int) address    { return address{x, offset} }
func (a address) plus(offset int) address { return address{a.base, a.offset + offset} }
func (a address) String() string          { return fmt.Sprintf("%d(%v)", a.offset, a.base) }

// addressOf puts an address into a register of its own.
func addressOf(a address) scalar { return compute("ADD $%d, %v", a.offset, a.base) }

// choices lists the numbers that a class may take, the first preferred. Go, the
// linker and the platform keep R16 to R18 and R27 up for themselves.
func (c class) choices() (numbers []int) {
	for n := 31; n >= 0; n-- {
		if c == simd || n < 16 || c == general && n >= 19 && n < 27 {
			numbers = append(numbers, n)
		}
	}
	if c == general {
		slices.Reverse(numbers)
	}
	return numbers
}

// A lifetime is the range of statements in which a register holds a value.
type lifetime struct {
	register
	first, last int
}

// lifetimes lists the registers in order of first use. One that is set before a
// loop and used in it lives until the loop's end.
func lifetimes(body []statement) (all []*lifetime) {
	byRegister, places := map[register]*lifetime{}, map[string]int{}
	for i, s := range body {
		for _, match := range placeholder.FindAllStringSubmatch(s.text, -1) {
			r := register(atoi(match[1]))
			if byRegister[r] == nil {
				byRegister[r] = &lifetime{register: r, first: i}
				all = append(all, byRegister[r])
			}
			byRegister[r].last = i
		}
		if s.label != "" {
			places[s.label] = i
		}
		if top, backwards := places[s.target]; backwards {
			for _, l := range all {
				if l.first < top && l.last > top {
					l.last = i
				}
			}
		}
	}
	return all
}

// allocate gives each register a number by a linear scan. It never spills.
func allocate(name string, body []statement) map[register]int {
	numbers := map[register]int{}
	var scalars, vectors [32]*lifetime // the latest holder of each number
	for _, l := range lifetimes(body) {
		holders, choices := &vectors, classes[l.register].choices()
		if classes[l.register] == general {
			holders = &scalars
		}
		free := slices.IndexFunc(choices, func(n int) bool {
			h := holders[n]
			return h == nil || h.first < l.first && h.last <= l.first
		})
		if free < 0 {
			log.Fatalf("%s needs too many registers at statement %d: %s", name, l.first, body[l.first].text)
		}
		holders[choices[free]], numbers[l.register] = l, choices[free]
	}
	return numbers
}

func (s statement) render(numbers map[register]int) string {
	word := s.encoding
	text := placeholder.ReplaceAllStringFunc(s.text, func(p string) string {
		match := placeholder.FindStringSubmatch(p)
		number := numbers[register(atoi(match[1]))]
		if match[2] != "" {
			word |= uint32(number) << atoi(match[2])
		}
		return strconv.Itoa(number)
	})
	switch {
	case s.label != "":
		return "\n" + s.label + ":"
	case s.encoding != 0:
		return fmt.Sprintf("\tWORD $0x%08x // %s", word, text)
	}
	return "\t" + text
}

func atoi(digits string) int {
	n, err := strconv.Atoi(digits)
	if err != nil {
		log.Fatal(err)
	}
	return n
}
