package specdecoder

func decodeHalftone(t tile, payload []byte) {
	r := &bitReader{payload: payload}
	levels := readLevelList(r, t)
	require(len(levels) == 2, "halftone tile without two levels")
	neighbours := make([][2]int, r.bits(4)+1)
	for i := range neighbours {
		dx, dy := r.bits(6)-31, r.bits(5)
		require(dx <= 31 && (dy > 0 || dx < 0), "neighbour")
		neighbours[i] = [2]int{dx, dy}
	}
	var lists [16][]int
	left := len(t.cells)
	for class := range lists {
		length := r.gamma()
		require(length <= left, "too many numbers")
		lists[class], left = readList(r, length), left-length
	}
	require(left == 0 && len(r.padding()) == 0, "end of the lists")

	type estimate struct{ bias, age int }
	fines, coarses := make([]estimate, 1<<16), make([]estimate, 1<<8)
	for x, y := range t.rasterOrder {
		all := 0
		for _, d := range neighbours {
			all = 2*all + t.at(x+d[0], y-d[1])
		}
		fine, coarse := &fines[all], &coarses[all>>(len(neighbours)-len(neighbours)/2)]
		if fine.age == 0 {
			*fine = estimate{coarse.bias, 1}
		}
		rank := iverson(fine.bias >= 0) ^ takeFirst(&lists[tokenOf(1, (32767-abs(fine.bias))>>7)])
		require(rank <= 1, "number above 1")
		for _, e := range []*estimate{fine, coarse} {
			e.bias += ((2*rank-1)*32767 - e.bias) * (32768 / (2*e.age + 3)) / 16384
			e.age = min(e.age+1, 255)
		}
		t.set(x, y, rank)
	}
	levels.replaceRanks(t)
}
