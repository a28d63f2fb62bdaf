package archive

import (
	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/facts"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// Describe prints the facts of .hfi files, in order.
func Describe(o batch.Options, args []string) (failed error) {
	b, err := batch.New(o, args, hfiFiles)
	if err != nil {
		return err
	}
	for _, j := range b.Jobs {
		file, failure := readFacts(o.Console, j)
		if failure != nil {
			o.Console.Print(wording.InFile(j.Input, failure).Error())
			failed = wording.ErrReported
		}
		switch {
		case o.JSON && failure != nil:
			err = wording.WriteJSONLine(o.Console.Out, batch.Failure(j.Input, failure))
		case o.JSON:
			err = wording.WriteJSONLine(o.Console.Out, file)
		case failure == nil:
			_, err = o.Console.Out.WriteString(file.Text())
		}
		if err != nil {
			return batch.ReportFailure(err)
		}
	}
	return failed
}

func readFacts(c *terminal.Console, j *batch.Job) (*facts.File, error) {
	if j.Err != nil {
		return nil, j.Err
	}
	in, err := files.Open(c, j.Input)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return facts.Read(j.Input, in)
}
