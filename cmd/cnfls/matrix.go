package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/source"
)

func matrixCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "matrix FILE -o OUT.png",
		Short: "Draw Gubin's compatibility matrix",
		Long: `Matrix depletes the formula's compatibility matrix, and draws which cells survive,
which were depleted and which were never compatible.` + plainStatuses,
		Example:               "  cnfls matrix small.cnf -o matrix.png",
		Args:                  files(false),
		DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			return untilStopped(cmd.Context(), func() error { return matrix(cmd.Context(), args[0], output) })
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the PNG `file` to write; - is standard output")
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	return cmd
}

func matrix(ctx context.Context, path, output string) error {
	if err := source.CheckDistinct(path, output); err != nil {
		return err
	}
	in, err := loadFormula(ctx, path, analysis.DefaultSettings())
	if err != nil {
		return err
	}
	png, err := in.MatrixPNG(ctx)
	if err != nil {
		return badInput{err}
	}
	draft, err := source.Prepare(output, func(w io.Writer) error {
		_, err := w.Write(png)
		return err
	})
	if err != nil {
		return err
	}
	return source.Commit(ctx, draft)
}
