package memory

// WebAssembly addresses 4 GiB, and its heap cannot close gaps.
func residentLimit() int64 { return 3 << 30 }
func mappingRoom() int64   { return unlimited }
