package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/source"
)

type fmtOptions struct{ write, check bool }

func fmtCommand() *cobra.Command {
	var o fmtOptions
	cmd := &cobra.Command{
		Use:   "fmt [flags] FILE...",
		Short: "Repair and format files, keeping comments and solutions",
		Long: `Fmt gives a file the form that the strictest solvers accept: one right header, one
clause a line, plain numbers without commas, and LF line ends. It refuses
a file that is ambiguous.

Exit status: 0; 1 on bad input, or with --check if a file would change; 2 usage or I/O.`,
		Example: "  cnfls fmt -w *.cnf\n  cnfls fmt --check *.cnf\n  cnfls fmt uf20-01.cnf | cadical --strict",
		Args:    files(true),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return untilStopped(cmd.Context(), func() error { return o.run(cmd.Context(), operands(paths)) })
		},
	}
	cmd.Flags().BoolVarP(&o.write, "write", "w", false, "replace the files instead of printing")
	cmd.Flags().BoolVar(&o.check, "check", false, "only list the files that would change")
	cmd.MarkFlagsMutuallyExclusive("write", "check")
	return cmd
}

func (o *fmtOptions) run(ctx context.Context, paths []string) error {
	var status exitStatus
	for _, path := range paths {
		err := o.format(ctx, path)
		if errors.Is(err, context.Canceled) {
			return err
		}
		status = max(status, report(err))
	}
	return status
}

func (o *fmtOptions) format(ctx context.Context, path string) error {
	if o.write && path == "-" {
		return errWriteStdin
	}
	in, err := load(ctx, path, analysis.DefaultSettings())
	if err != nil {
		return err
	}
	change, err := in.Resolve(ctx, analysis.RepairID)
	switch {
	case err != nil && ctx.Err() == nil && !in.File().Readable():
		return in.printProblems()
	case err != nil || (o.check || o.write) && len(change.Edits) == 0:
		return err
	case o.check:
		if _, err := fmt.Println(displayName(path)); err != nil {
			return err
		}
		return exitBadInput
	case o.write:
		draft, err := source.PrepareRewrite(path, in.source.Writer(in.File().Apply(change.Edits)))
		if err != nil {
			return err
		}
		return source.Commit(ctx, draft)
	default:
		_, err = io.WriteString(os.Stdout, in.File().Apply(change.Edits))
		return err
	}
}
