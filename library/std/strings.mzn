% Strings, tracing and the version of the language.

function string: show(any $T: x);
function string: show(array[$U] of any $T: x);
function string: showDzn(any $T: x);
function string: showDzn(array[$U] of any $T: x);
function string: showJSON(any $T: x);
function string: showJSON(array[$U] of any $T: x);
function string: format(any $T: x);
function string: format(array[$U] of any $T: x);
function string: format(int: w, any $T: x);
function string: format(int: w, array[$U] of any $T: x);
function string: format(int: w, int: p, any $T: x);
function string: format(int: w, int: p, array[$U] of any $T: x);
function string: format_justify_string(int: w, string: x);
function string: format_justify_string(int: w, int: p, string: x);
function string: show_int(int: w, var int: x);
function string: show_float(int: w, int: p, var float: x);
function string: show2d(array[$$E, $$F] of any $T: x);
function string: show3d(array[int, int, int] of any $T: x);
function string: show_indexed(array[int] of string: idx, array[int] of string: x);
function string: show2d_indexed(array[int] of string: row_hdr, array[int] of string: col_hdr, array[int, int] of string: vs);
function string: show_index_sets(array[$U] of any $T: x);
function string: show_array2d_bool(array[int, int] of var bool: x);
function string: show_gantt(array[$$T] of var int: start, array[$$T] of var int: dur);
function string: show_gantt(array[$$T] of var int: start, array[$$T] of var int: dur, array[$$T] of string: name);
function string: showDznId(string: x);
function string: concat(array[$U] of string: s);
function string: join(string: d, array[$U] of string: s);
function int: string_length(string: s);
function array[int] of string: string_split(string: s, string: sep);
function string: json_object(array[int, int] of string: obj);
function string: json_array(array[int] of string: arr) = "[" ++ join(",", arr) ++ "]";

% The number of states of an automaton for `regexp`, their transitions, and the accepting ones.
function array[int] of int: clpzinc_regex_dfa(string: regexp, $$E: first_symbol, $$E: last_symbol);

% There is no debugging mode, so what belongs to it does nothing.
bool: debug_mode = false;
test mzn_internal_check_debug_mode() = debug_mode;
test assert_dbg(bool: b, string: msg) = true;
test trace_dbg(string: msg) = true;

function any $T: trace_exp(any $T: x) = trace(if is_fixed(x) then show(x) else "(not fixed)" endif ++ "\n", x);
function array[$U] of any $T: trace_exp(array[$U] of any $T: x) =
  trace(if is_fixed(x) then show(x) else "(not fixed)" endif ++ "\n", x);
test trace_logstream(string: msg) = trace(msg);
function any $T: trace_logstream(string: msg, any $T: x) = trace(msg, x);
function bool: clpzinc_trace_to_section(string: section, string: text, bool: is_json);
test trace_to_section(string: section, string: msg) = clpzinc_trace_to_section(section, msg, false);
function any $T: trace_to_section(string: section, string: msg, any $T: x) =
  assert(trace_to_section(section, msg), "", x);
function array[$U] of any $T: trace_to_section(string: section, string: msg, array[$U] of any $T: x) =
  assert(trace_to_section(section, msg), "", x);
test trace_to_json_section(string: section, any $T: x) =
  clpzinc_trace_to_section(section, showJSON(x) ++ "\n", true);
test trace_to_json_section(string: section, array[$U] of any $T: x) =
  clpzinc_trace_to_section(section, showJSON(x) ++ "\n", true);

function int: mzn_compiler_version() = 30000;
function string: mzn_version_to_string(int: v) = "\(v div 10000).\(v mod 10000 div 1000).\(v mod 1000)";
