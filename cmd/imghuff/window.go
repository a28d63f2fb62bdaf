package main

import (
	"github.com/imghuff/imghuff/internal/window"
)

// windowFlag is "auto" or a range written LOW,HIGH.
type windowFlag struct{ chosen **window.Range }

func (windowFlag) Type() string { return "auto|LOW,HIGH" }

func (windowFlag) String() string { return "" }

func (w windowFlag) Set(text string) (err error) {
	*w.chosen = &window.Range{}
	if text != "auto" {
		**w.chosen, err = window.Parse(text)
	}
	return err
}
