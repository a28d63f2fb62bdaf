package container

import "fmt"

// Here a Reader takes the mark or record that must come next, and words what is wrong if it does not.

func (r *Reader) passMark() error {
	mark, err := r.in.peek(markBytes + 1)
	switch {
	case err != nil:
		return err
	case len(mark) < markBytes:
		return r.errNoMark()
	case !r.chain.closedBy(mark) && !r.jumped:
		return damaged("the closing checksum of %s is wrong, or a part is missing or comes from another file", r.part())
	case mark[0] == lastMark && len(mark) > markBytes:
		return damaged("other data follows the end of the image")
	}
	r.ended, r.jumped, r.markOffset = mark[0] == lastMark, false, r.in.offset
	r.in.take(markBytes)
	return nil
}

func (r *Reader) errNoMark() error {
	return truncated("the file ends before the end mark of %s", r.part())
}

// firstByte passes the records aside, and returns the first byte of what follows.
func (r *Reader) firstByte() (byte, error) {
	if err := r.passAside(); err != nil {
		return 0, err
	}
	next, err := r.in.peek(1)
	if err != nil {
		return 0, err
	}
	if len(next) == 0 {
		return 0, truncated("the file ends early, after %s", r.part())
	}
	return next[0], nil
}

// passAside passes the optional records that come next, and refuses an unknown required one.
func (r *Reader) passAside() error {
	for r.version > 1 {
		next, err := r.in.peek(1)
		if err != nil || len(next) == 0 {
			return err
		}
		h, use := head{typ: next[0] &^ numbered}, r.unneeded
		if h.isTooNew() {
			use = checkBody
		} else if !h.isAside() {
			return nil
		}
		h, size, err := r.peekHead()
		if err == nil {
			_, err = r.takeRecord(h, size, use, nil)
		}
		if err != nil {
			return explain(err, r.describe(h))
		}
		if h.isTooNew() {
			return h.errTooNew()
		}
	}
	return nil
}

// next reads the record that want describes.
func (r *Reader) next(want head, use bodyUse, dst []byte) (rec record, err error) {
	if err := r.passAside(); err != nil {
		return rec, err
	}
	h, size, err := r.peekHead()
	switch {
	case err != nil && want.isTile() && len(r.in.ahead) > 0 && isMark(r.in.ahead[0]):
		return rec, damaged("%s is missing", r.describe(want))
	case err != nil:
	case !h.takesPlaceOf(want):
		return rec, damaged("%s stands in place of %s; parts are missing, repeated or out of order", r.describe(h), r.describe(want))
	default:
		rec, err = r.takeRecord(h, size, use, dst)
	}
	if err != nil {
		return rec, explain(err, r.describe(want))
	}
	return rec, nil
}

// part names the part of the file that was read last.
func (r *Reader) part() string {
	if r.pages == 0 {
		return "its start"
	}
	return fmt.Sprintf("page %d", r.pages)
}

// describe names a record for people, who count from 1.
func (r *Reader) describe(h head) string {
	switch {
	case h.typ == typePage:
		return fmt.Sprintf("the header of page %d", h.number+1)
	case h.typ == typeFile:
		return "the file's header"
	case h.typ == typeRecipe:
		return fmt.Sprintf("part %d of the recipe for the original file", h.number+1)
	case h.typ == typeIndexLeaf || h.typ == typeIndexRoot:
		return "the index"
	case h.typ == typeMetadata && r.page != nil:
		return "the metadata of " + r.page.Name()
	case h.isTile() && r.page != nil:
		return fmt.Sprintf("tile %d of %s", h.number+1, r.page.Name())
	}
	return "a record after " + r.part()
}
