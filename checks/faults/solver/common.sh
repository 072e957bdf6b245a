. "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

# Ends the case by whether the first cell of the run in out/ is ok.
has_a_plan() {
    [ -f out/results.json ] || broken "the run: $(last_line)"
    said=$(python3 -c 'import json; r = json.load(open("out/results.json"))["rows"][0]; print(r["status"], r["message"])')
    [[ $said = ok* ]] && right "$said"
    rm -f "$log"; wrong "the cell has no plan: $said"
}
