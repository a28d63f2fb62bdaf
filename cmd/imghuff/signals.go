package main

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/imghuff/imghuff/internal/files"
)

// A shell reports death by a signal as this plus the signal's number.
const exitSignal = 128

const exitClosedPipe = exitSignal + int(syscall.SIGPIPE)

// cleanUpOnSignal makes the signals that end the process remove its unfinished files first.
func cleanUpOnSignal() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := <-signals
		files.AbandonTemporaries()
		if s != syscall.SIGPIPE {
			console.Interrupt()
		}
		dieOf(s)
	}()
}

// dieOf raises the signal again, since only that stops a shell loop on Ctrl-C.
func dieOf(s os.Signal) {
	// SIGPIPE stays caught, or the next write to the pipe would end the process in another way.
	if self, err := os.FindProcess(os.Getpid()); err == nil && s != syscall.SIGPIPE {
		if signal.Reset(s); self.Signal(s) == nil {
			time.Sleep(time.Second)
		}
	}
	number, _ := s.(syscall.Signal)
	os.Exit(exitSignal + int(number))
}
