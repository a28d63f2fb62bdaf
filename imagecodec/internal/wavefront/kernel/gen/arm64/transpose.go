package main

// transposeLine moves a line in squares of 8 steps by 8 lanes.
func transposeLine(name string, move func(steps address, strip func(lane int) address)) {
	function(name, func() {
		pix, remaining, samples, starts := param("pix_base"), param("pix_len"), param("samples_base"), param("starts")
		repeat("squares", func() branch {
			for q := range quarters {
				move(pix.at(q*registerBytes), func(lane int) address {
					start := compute("MOVWU %v", starts.at(4*(q*registerLanes+lane)))
					return compute("ADD %v<<1, %v", start, samples).at(0)
				})
			}
			pix.advance(registerLanes * vecBytes)
			samples.advance(registerBytes)
			return countDown(remaining, registerLanes)
		})
		end()
	})
}

func stepsOf(first address) func(int) address {
	return func(j int) address { return first.plus(j * vecBytes) }
}

func loadSquare(steps address, strip func(int) address)  { transpose(stepsOf(steps), strip) }
func storeSquare(steps address, strip func(int) address) { transpose(strip, stepsOf(steps)) }

// transpose turns an 8×8 matrix over by three perfect shuffles.
func transpose(to, from func(row int) address) {
	var rows []vector
	for i := range registerLanes {
		rows = append(rows, load(from(i), 1))
	}
	square := join(rows...)
	for range 3 {
		square = zip(join(square.half(0), square.half(1)), join(square.half(2), square.half(3)))
	}
	for i := range registerLanes {
		store(to(i), square.part(i))
	}
}
