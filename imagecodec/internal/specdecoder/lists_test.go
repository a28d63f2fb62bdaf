package specdecoder

import (
	"cmp"
	"math/bits"
	"slices"
)

func tokenOf(precision, v int) int {
	k := bitsIn(v >> (precision + 1))
	return k<<precision + v>>k
}

func readList(r *bitReader, n int) (numbers []int) {
	if n == 0 {
		return nil
	}
	switch r.bits(2) {
	case 0:
		numbers = slices.Repeat([]int{r.gamma()}, n)
	case 1:
		numbers = readPhraseList(r, n)
	case 2:
		common, k := []int{r.gamma()}, r.gamma()
		require(k <= n/4, "too many runs")
		runs, others := readList(r, k), readList(r, k)
		for i, run := range runs {
			numbers = append(append(numbers, slices.Repeat(common, run)...), others[i])
			require(len(numbers) <= n, "runs do not fit")
		}
		numbers = append(numbers, slices.Repeat(common, n-len(numbers))...)
	default:
		panic(invalid("form of a list"))
	}
	require(slices.Max(numbers) < 1<<24, "number too large")
	return numbers
}

type phrase struct {
	tokens []int
	chance int64 // 0 once it is taken
}

func readPhraseList(r *bitReader, n int) []int {
	precision, extensions, first := r.bits(4), r.bits(5), r.gamma()
	last := first + r.gamma()
	require(last <= min(65535, tokenOf(precision, 1<<24-1)), "token too large")
	single := readRoots(r, first, last)
	require(len(single) >= 1 && extensions*len(single) <= 4096, "number of phrases")
	numbers := slices.Repeat(single[0].tokens, n)
	if len(single) > 1 {
		all := extendPhrases(single, extensions)
		code, _ := canonicalCode(huffmanLengths(all), 1, 32)
		for numbers = nil; len(numbers) < n; {
			symbol, _ := code.read(r.bits)
			numbers = append(numbers, all[symbol].tokens...)
		}
	}
	for i, token := range numbers[:n] {
		k := max(token>>precision-1, 0)
		numbers[i] = (token-k<<precision)<<k + r.bits(k)
	}
	return numbers[:n]
}

func readRoots(r *bitReader, first, last int) (single []phrase) {
	root, k, sum := 0, 0, int64(0)
	for token := first; token <= last; token++ {
		u := r.gamma()<<k + r.bits(k)
		root, k = root+unfold(u), bitsIn(u>>2)
		require(root >= 0 && root <= 4096, "root")
		if root > 0 {
			single, sum = append(single, phrase{[]int{token}, int64(root * root)}), sum+int64(root*root)
		}
	}
	for i, p := range single {
		single[i].chance = max(p.chance<<30/sum, 1024)
	}
	return single
}

func extendPhrases(single []phrase, extensions int) []phrase {
	all := slices.Clone(single)
	for range extensions {
		best := 0
		for i, p := range all {
			if p.chance > all[best].chance {
				best = i
			}
		}
		for _, s := range single {
			all = append(all, phrase{slices.Concat(all[best].tokens, s.tokens), max(all[best].chance*s.chance>>30, 1024)})
		}
		all[best].chance = 0
	}
	return all
}

func huffmanLengths(all []phrase) []int {
	type node struct {
		weight  int64
		phrases []int
	}
	var queues [2][]node
	for i, p := range slices.Backward(all) {
		if p.chance > 0 {
			queues[0] = append(queues[0], node{p.chance, []int{i}})
		}
	}
	slices.SortStableFunc(queues[0], func(a, b node) int { return cmp.Compare(a.weight, b.weight) })
	lightest := func() (n node) {
		q := &queues[iverson(len(queues[0]) == 0 || len(queues[1]) > 0 && queues[1][0].weight < queues[0][0].weight)]
		n, *q = (*q)[0], (*q)[1:]
		return n
	}
	lengths := make([]int, len(all))
	for len(queues[0])+len(queues[1]) > 1 {
		a, b := lightest(), lightest()
		joined := node{a.weight + b.weight, slices.Concat(a.phrases, b.phrases)}
		for _, i := range joined.phrases {
			lengths[i]++
		}
		queues[1] = append(queues[1], joined)
	}
	return lengths
}

func readRisingList(r *bitReader, t tile) (levels []uint64) {
	count, regular := r.gamma()+1, r.flag()
	require(count <= len(t.cells), "more levels than samples")
	sizes := readList(r, count)
	zeros := readList(r, len(slices.DeleteFunc(slices.Clone(sizes), func(s int) bool { return s == 0 })))
	var level, gap uint64
	for i, size := range sizes {
		var d, m uint64
		if size > 0 {
			require(size <= 64 && zeros[0] < size, "size of a gap")
			for bit := range max(size-zeros[0]-2, 0) {
				m |= uint64(r.bits(1)) << bit
			}
			if d, zeros = 1<<(size-1)|(2*m+1)<<zeros[0], zeros[1:]; regular && r.flag() {
				d = -d
			}
		}
		if i > 0 && regular {
			gap += d
			d = gap
		}
		require(i == 0 || level+d > level, "levels do not rise")
		level += d
		levels = append(levels, level)
	}
	require(bits.Len64(level) <= t.sampleBits, "level does not fit")
	return levels
}
