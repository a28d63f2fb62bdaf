//go:build !linux && !js

package memory

// Other systems swap rather than cap a process, or do not say what they allow.

func residentLimit() int64 { return unlimited }
func mappingRoom() int64   { return unlimited }
