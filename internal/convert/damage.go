package convert

import (
	"fmt"

	"github.com/imghuff/imghuff/imagecodec"
)

// Damage is one finding of --salvage.
type Damage struct {
	Page  int        `json:"page,omitempty"` // zero for the whole file
	Lost  *rectangle `json:"lost,omitempty"`
	Cause string     `json:"cause"`
}

type rectangle struct {
	X      int `json:"x"`
	Y      int `json:"y"`
	Width  int `json:"width"`
	Height int `json:"height"`
}

func damageOf(found imagecodec.Damage) Damage {
	d := Damage{Page: found.Page, Cause: found.Cause}
	if r := found.Lost; !r.Empty() {
		d.Lost = &rectangle{r.Min.X, r.Min.Y, r.Dx(), r.Dy()}
	}
	return d
}

func (d Damage) String() string {
	if d.Page == 0 {
		return d.Cause
	}
	if r := d.Lost; r != nil {
		return fmt.Sprintf("page %d: lost %d,%d,%d,%d (X,Y,W,H): %s", d.Page, r.X, r.Y, r.Width, r.Height, d.Cause)
	}
	return fmt.Sprintf("page %d: %s", d.Page, d.Cause)
}
