package cdcl

// Unit propagation (BCP) with two watched literals. Most of the time goes here.

// propagate assigns what the trail implies and returns a falsified clause, if
// it meets one. It pauses when the context is due for a poll, so the trail is
// fully propagated only if s.propagated says so.
func (s *search) propagate() (conflict ref) {
	for conflict == noClause && s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].not()
		s.propagated++
		list := &s.watches[falsified]
		s.meter.Charge(1 + len(list.all)>>1)
		if list.binaries > 0 {
			conflict = s.propagateBinaries(list)
		}
		if conflict == noClause && len(list.all) > int(list.binaries) {
			conflict = s.propagateLong(falsified, list)
		}
		if s.meter.Due() {
			break
		}
	}
	if s.level() == 0 {
		s.recordUnits()
	}
	return conflict
}

func (s *search) propagateBinaries(list *watchList) ref {
	values := viewOf(s.values)
	for _, w := range list.all[:list.binaries] {
		switch value := *values.at(uint(w.blocker)); {
		case value > 0:
		case value < 0:
			return w.clause
		default:
			s.assign(w.blocker, w.clause)
		}
	}
	return noClause
}

// propagateLong visits the longer clauses that watch a falsified literal.
func (s *search) propagateLong(falsified lit, list *watchList) ref {
	values, watches := viewOf(s.values), viewOf(list.all)
	kept := uint(list.binaries)
	for i := kept; i < uint(len(list.all)); i++ {
		w := *watches.at(i)
		*watches.at(kept) = w
		kept++
		if *values.at(uint(w.blocker)) > 0 {
			continue
		}
		clause := viewOf(s.clauses).from(uint(w.clause))
		other := *clause.at(headerWords) ^ *clause.at(headerWords + 1) ^ falsified
		if *values.at(uint(other)) > 0 {
			watches.at(kept - 1).blocker = other
			continue
		}
		// Resuming where the last scan ended keeps a huge clause linear.
		k, size := uint(*clause.at(scanWord)), uint(*clause.at(sizeWord))
		for k < size && *values.at(uint(*clause.at(headerWords + k))) < 0 {
			k++
		}
		if k == size {
			size = uint(*clause.at(scanWord))
			for k = 2; k < size && *values.at(uint(*clause.at(headerWords + k))) < 0; {
				k++
			}
		}
		if k < size {
			replacement := *clause.at(headerWords + k)
			*clause.at(scanWord) = lit(k)
			*clause.at(headerWords), *clause.at(headerWords + 1), *clause.at(headerWords + k) = other, replacement, falsified
			to := viewOf(s.watches).at(uint(replacement))
			to.all = append(to.all, watch{other, w.clause})
			kept--
			continue
		}
		if *values.at(uint(other)) < 0 {
			list.all = list.all[:int(kept)+copy(list.all[kept:], list.all[i+1:])]
			return w.clause
		}
		s.assign(other, w.clause)
	}
	list.all = list.all[:kept]
	return noClause
}
