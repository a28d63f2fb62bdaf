package memory

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// residentLimit returns the most memory that the process can touch.
var residentLimit = sync.OnceValue(func() int64 {
	limit := controlGroupLimit(os.DirFS("/"))
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		limit = min(limit, (int64(machine.Totalram)+int64(machine.Totalswap))*int64(machine.Unit))
	}
	return limit
})

// controlGroupLimit returns the lowest limit of the process's group and those above it.
func controlGroupLimit(root fs.FS) int64 {
	limit := int64(unlimited)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there is no group
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, file := "sys/fs/cgroup", "memory.max"
		if len(fields) == 3 && slices.Contains(strings.Split(fields[1], ","), "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if len(fields) < 3 || fields[1] != "" {
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file)) // absent or "max": no limit
			if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
				limit = min(limit, n)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// arenaBytes is the step in which the Go heap takes addresses. Aligning one can cost another.
const arenaBytes = 64 << 20

// mappingRoom returns how much more the process may map under ulimit -v and -d.
func mappingRoom() int64 {
	const sizeField, dataField = 0, 5
	return min(roomUnder(unix.RLIMIT_AS, sizeField, 2*arenaBytes+laterThreadBytes), roomUnder(unix.RLIMIT_DATA, dataField, laterThreadBytes))
}

func roomUnder(resource, statmField int, margin int64) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= unlimited {
		return unlimited
	}
	room := int64(limit.Cur) - margin
	statm, _ := os.ReadFile("/proc/self/statm") // without it, the limit alone must do
	if fields := strings.Fields(string(statm)); len(fields) > statmField {
		pages, _ := strconv.ParseInt(fields[statmField], 10, 64)
		room -= pages * int64(os.Getpagesize())
	}
	return room
}
