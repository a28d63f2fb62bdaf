package study

import (
	"fmt"

	"github.com/imghuff/imghuff/huffman"
)

// digits are the characters of codewords.
const digits = "0123456789abcdefghijklmnopqrstuvwxyz"

// MaxArity is the most digits that a code can be shown with.
const MaxArity = len(digits)

// withArity replaces each binary Huffman code by the one with arity digits.
func (c *Code) withArity(arity int) {
	binary := c.table
	c.table = func(i int) *Table {
		t := *binary(i)
		if len(t.Counts) == 1 {
			return &t // a lone value needs no digits in any base
		}
		paths := mergeTree(t.Counts, arity).Digits()
		t.Lengths = make([]int, len(paths))
		for row, path := range paths {
			t.Lengths[row] = len(path)
		}
		t.Codeword = func(row int) string {
			codeword := make([]byte, len(paths[row]))
			for i, digit := range paths[row] {
				codeword[i] = digits[digit]
			}
			return string(codeword)
		}
		return &t
	}
	c.Title, c.lengthLimit, c.bound = fmt.Sprintf("%s in base %d", c.Title, arity), 0, &digitBound
	c.remarks = append(c.remarks, "A .hfi file holds binary codes only, so this code has no table cost or file size.")
}

// mergeTree panics on an arity that [Analyse] has not checked.
func mergeTree(counts []uint64, arity int) *huffman.Tree {
	tree, err := huffman.NewTree(counts, arity)
	if err != nil {
		panic(err)
	}
	return tree
}
