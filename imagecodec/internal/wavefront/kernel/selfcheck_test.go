package kernel

import (
	"reflect"
	"testing"
	"unsafe"
)

func keepActive(t testing.TB) {
	before := active
	t.Cleanup(func() { active = before })
}

func TestPortableKernelsGiveTheKnownAnswer(t *testing.T) {
	keepActive(t)
	active = portable
	if got := new(exam).answer(); got != knownAnswer {
		t.Errorf("knownAnswer should be %#x", got)
	}
}

func TestVectorKernelsPassTheExam(t *testing.T) {
	keepActive(t)
	vector, ok := vectorKernels()
	if !ok {
		t.Skip("no vector kernels for this processor")
	}
	if !activate(vector) {
		t.Error("the portable kernels were preferred")
	}
}

// Each fault spoils one number of one kernel's result.
var faults = map[string]func(k *kernels){
	"widen8": func(k *kernels) {
		k.widen8 = func(dst []uint16, src []byte) (uint16, uint16) {
			low, high := portable.widen8(dst, src)
			return low, high + 1
		}
	},
	"narrow16": func(k *kernels) {
		k.narrow16 = func(dst []byte, src []uint16) { portable.narrow16(dst, src); dst[len(dst)-1]++ }
	},
	"loadLine": func(k *kernels) {
		k.loadLine = func(pix []Vec, samples []uint16, starts *[Lanes]uint32) {
			portable.loadLine(pix, samples, starts)
			pix[7][31]++
		}
	},
	"far residuals": func(k *kernels) {
		k.residuals = func(l *Line, w *Weights, from, to int, far bool) {
			if portable.residuals(l, w, from, to, far); far {
				l.Res[Halo+from][17]++
			}
		}
	},
	"emit, with a gather that ignores its index": func(k *kernels) {
		k.emit = func(e *Emitter, out []byte, symbols, values []Vec) int {
			symbols[0][16] = 0
			return portable.emit(e, out, symbols, values)
		}
	},
	"emit, out of range": func(k *kernels) {
		k.emit = func(*Emitter, []byte, []Vec, []Vec) int { return -2 }
	},
	"decodeLine with runs": func(k *kernels) {
		k.decodeLine = func(p *Parser, l *Line, weights []*Weights, in []byte, steps int, runs, far bool) int {
			p.Countdowns[Lanes-1] = 0x09090909
			return portable.decodeLine(p, l, weights, in, steps, runs, far)
		}
	},
}

func TestAWrongKernelGivesWayToThePortableOnes(t *testing.T) {
	keepActive(t)
	for name, spoil := range faults {
		wrong := portable
		spoil(&wrong)
		if activate(wrong) {
			t.Errorf("%s: passed the exam", name)
		} else if !passesExam() {
			t.Errorf("%s: stayed active", name)
		}
	}
}

// A kernel that the exam never calls, and so finds no fault in when it is missing, would go unchecked.
func TestTheExamCallsEveryKernel(t *testing.T) {
	keepActive(t)
	table := reflect.TypeFor[kernels]()
	for i := range table.NumField() {
		lacking := portable
		field := table.Field(i)
		reflect.NewAt(field.Type, unsafe.Add(unsafe.Pointer(&lacking), field.Offset)).Elem().SetZero()
		if activate(lacking) {
			t.Errorf("%s is not examined", field.Name)
		}
	}
}

func BenchmarkExam(b *testing.B) {
	for b.Loop() {
		passesExam()
	}
}
