package arrays

import (
	"slices"
	"testing"
)

func TestCut(t *testing.T) {
	for _, c := range []struct {
		shape []int64
		want  []Run
	}{
		{nil, []Run{{1, 1, 1}}},
		{[]int64{3, 0, 2}, nil},
		{[]int64{7}, []Run{{7, 1, 1}}},
		{[]int64{2, 3, 4, 5}, []Run{{5, 4, 6}}},
		{[]int64{4, 5, 1}, []Run{{5, 4, 1}}},
		{[]int64{5<<20 + 3}, []Run{{4096, 1024, 1}, {4096, 256, 1}, {3, 1, 1}}},
		{[]int64{3 << 20, 2, 2}, []Run{{2, 2 << 20, 3}}},
	} {
		if got := Cut(c.shape); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.shape, got, c.want)
		}
	}
}

func TestImpossibleShapesHaveNoElements(t *testing.T) {
	for _, shape := range [][]int64{{-1, 0}, {1 << 40, 1 << 40}, make([]int64, 65)} {
		if _, ok := Elements(shape); ok {
			t.Errorf("%v is accepted", shape)
		}
	}
}
