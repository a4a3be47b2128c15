if exists('b:current_syntax')
  finish
endif

syntax match dimacsNegated /-\d\+/
syntax match dimacsEnd /\S\@1<!0\+\S\@!/
syntax match dimacsPrefix /^\s*[xaeh]\ze[-0-9 \t]/
syntax match dimacsHeader /^\s*[pP]\s\+\a\+\%(\s\+\d\+\)*/
syntax match dimacsComment /^\s*[cC%].*\|\s\@1<=[cC]\S\@!.*/ contains=@Spell,dimacsDirective
syntax match dimacsDirective /\c\<c\s\+\%(ind\|p\s\+\%(show\|optshow\|weight\|distribution\)\|must\s\+\%(multiply\|shift\)\s\+by\)\>/ contained
syntax match dimacsDirective /\<\%(c\s\+\%(weights\|project\|assume\|minweight\)\|cr\)\ze\%(\s\+[-+0-9.,\/eE]\+\)\+\s*$/ contained
syntax match dimacsDirective /\<c\s\+\%(max\|red\)\ze\%(\s\+-\=\d\+\)\+\s\+0\>/ contained
syntax match dimacsDirective /^\s*\%(vp\|w\)\ze\s\+-\=\d/

highlight default link dimacsNegated Constant
highlight default link dimacsEnd Delimiter
highlight default link dimacsPrefix Keyword
highlight default link dimacsHeader PreProc
highlight default link dimacsDirective Keyword
highlight default link dimacsComment Comment

" Semantic tokens, for the versions of Neovim that have them.
if has('nvim-0.9')
  highlight default link @lsp.mod.negated.dimacs Constant
  highlight default @lsp.mod.core.dimacs gui=bold cterm=bold
  highlight default @lsp.mod.dead.dimacs gui=italic cterm=italic
endif

let b:current_syntax = 'dimacs'
