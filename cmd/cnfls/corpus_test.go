package main

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestCorpusVerdicts(t *testing.T) {
	for _, c := range cnftest.Corpus(t) {
		want, known := statuses[c.Verdict]
		if c.Dialect != "cnf" && c.Dialect != "xor" {
			want, known = 1, true
		}
		if !known {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			r := cnfls("", "solve", c.Path)
			if r.status != want || want == 10 && !r.solves(cnftest.Load(t, c.Path)) {
				t.Errorf("want status %d, got %d: %.200s%s", want, r.status, r.stdout, r.stderr)
			}
		})
	}
}

func TestCorpusXORAgreesWithCryptoMiniSat(t *testing.T) {
	needPeer(t, "cryptominisat5")
	for _, c := range cnftest.Corpus(t) {
		if c.Dialect == "xor" {
			// It needs a final line end, which some of the files lack.
			text := cnftest.Text(t, c.Path) + "\n"
			r := cnfls("", "solve", c.Path)
			if peer := program("cryptominisat5", text, "--verb", "0"); r.status != peer.status || !r.solves(cnftest.Read(t, text)) {
				t.Errorf("%s: %+v, but the peer: %+v", c.Name, r, peer)
			}
		}
	}
}

func TestCorpusRepairedIsStrictAndTheSame(t *testing.T) {
	needPeer(t, "cadical")
	for _, c := range cnftest.Corpus(t) {
		if c.Dialect != "cnf" {
			continue
		}
		r := cnfls("", "fmt", c.Path)
		if r.status == 1 && c.Verdict == "UNKNOWN" && strings.Count(r.stderr, "\n") == 1 {
			continue
		}
		if peer := program("cadical", r.stdout, "--strict", "-q", "-n", "--plain", "-c", "0"); peer.stderr != "" || r.status != 0 {
			t.Errorf("%s: status %d; %s", c.Name, r.status, peer.stderr)
		}
		if cnftest.DIMACS(cnftest.Read(t, r.stdout)) != cnftest.DIMACS(cnftest.Load(t, c.Path)) {
			t.Errorf("%s became another formula", c.Name)
		}
	}
}

func TestCorpusRepairedIsReadByMiniSatAndCryptoMiniSat(t *testing.T) {
	needPeer(t, "minisat")
	needPeer(t, "cryptominisat5")
	for _, c := range cnftest.Corpus(t) {
		r := cnfls("", "fmt", c.Path)
		if r.status != 0 {
			if c.Verdict != "UNKNOWN" && (c.Dialect == "cnf" || c.Dialect == "xor") {
				t.Errorf("%s: %s", c.Name, r.stderr)
			}
			continue
		}
		// With an empty clause at the end, a solver that has read it all need not search.
		text := r.stdout + "0\n"
		if peer := program("cryptominisat5", text, "--verb", "0"); peer.status != 20 {
			t.Errorf("%s: cryptominisat5: %+v", c.Name, peer)
		}
		if c.Dialect == "xor" {
			continue
		}
		if peer := program("minisat", text, "-verb=0", "-no-pre"); peer.status != 20 {
			t.Errorf("%s: minisat: %+v", c.Name, peer)
		}
	}
}

func TestCorpusCounts(t *testing.T) {
	for name, want := range map[string]string{"uf20-01.cnf": "8", "uf50-01.cnf": "24"} {
		if r := cnfls("", "count", cnftest.CorpusPath(t, "satlib-uf/"+name)); !strings.HasSuffix(r.stdout, "c s exact arb int "+want+"\n") {
			t.Errorf("%s: %+v", name, r)
		}
	}
}
