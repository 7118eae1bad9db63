" Colours for ClpZinc, and so for MiniZinc.

if exists("b:current_syntax")
  finish
endif

syntax keyword clpzincItem annotation constraint enum function include maximize minimize output predicate satisfy solve test type
syntax keyword clpzincType ann any array bool float int list of opt par record set string tuple var
syntax keyword clpzincControl if then elseif else endif let where
syntax keyword clpzincOperator in ins not div mod xor union intersect diff symdiff subset superset default
syntax keyword clpzincConstant true false infinity
syntax match clpzincCall "\<\l\w*\ze("
syntax match clpzincCapitalised "\<[A-Z_]\w*"
syntax match clpzincQuoted "'[^']\+'"
syntax match clpzincNumber "\<\(0x\x\+\|0o\o\+\|\d\+\(\.\d\+\)\?\([eE][-+]\?\d\+\)\?\)\>"
syntax match clpzincNeck ":-\d\@!"
syntax region clpzincString start=+"+ skip=+\\[^(]+ end=+"+ oneline contains=clpzincShown
syntax region clpzincShown matchgroup=Special start="\\(" end=")" contained contains=TOP
syntax region clpzincBrackets start="(" end=")" transparent contained containedin=clpzincShown,clpzincBrackets contains=TOP
syntax match clpzincComment "%.*" contains=@Spell
syntax region clpzincComment start="/\*" end="\*/" contains=@Spell

highlight default link clpzincItem Keyword
highlight default link clpzincNeck Keyword
highlight default link clpzincType Type
highlight default link clpzincControl Conditional
highlight default link clpzincOperator Operator
highlight default link clpzincConstant Constant
highlight default link clpzincCall Function
highlight default link clpzincCapitalised Identifier
highlight default link clpzincNumber Number
highlight default link clpzincString String
highlight default link clpzincComment Comment

let b:current_syntax = "clpzinc"
