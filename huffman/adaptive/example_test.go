package adaptive_test

import (
	"fmt"
	"log"

	"github.com/imghuff/imghuff/huffman/adaptive"
)

func Example() {
	const order, literalBits = 0, 4
	message := []uint16{9, 9, 6, 9, 6}
	data, err := adaptive.Encode(message, order, literalBits)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data) // 1001, 1, 0 0110, 1, 01

	decoded := make([]uint16, len(message))
	err = adaptive.Decode(decoded, data.Bytes, order, literalBits)
	fmt.Println(decoded, err)
	// Output:
	// 1001100110101
	// [9 9 6 9 6] <nil>
}

func ExampleContexts() {
	contexts, err := adaptive.Contexts([]uint16{9, 9, 6, 9, 6}, 0)
	if err != nil {
		log.Fatal(err)
	}
	final := contexts[0]
	fmt.Println(final.Symbols, final.Counts, final.Code, "escape:", final.Escape)
	// Output: [6 9] [2 3] [01 1] escape: 00
}

func ExampleFollow() {
	message := []uint16{7, 9, 7, 7}
	err := adaptive.Follow(0, func(code adaptive.Context) (symbol uint16, ok bool) {
		fmt.Println(code.Symbols, code.Counts, code.Code)
		if len(message) == 0 {
			return 0, false
		}
		symbol, message = message[0], message[1:]
		return symbol, true
	})
	fmt.Println(err)
	// Output:
	// [] [] []
	// [7] [1] [1]
	// [7 9] [1 1] [1 01]
	// [7 9] [2 1] [1 01]
	// [7 9] [3 1] [1 01]
	// <nil>
}
