import sys

from . import checking, frames, growth, solvers

BENCHMARKS = {
    function.__name__: function
    for function in (
        frames.to_the_screen,
        frames.in_the_kernel,
        growth.view_memory,
        solvers.continuous_beams,
        solvers.symbolic_beams,
        solvers.truss,
        solvers.first_answer,
        checking.checking,
        growth.size,
        growth.one_way,
        growth.lesson_memory,
    )
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
        sys.exit(f"No benchmark {min(unknown)}. Choose from: {' '.join(BENCHMARKS)}")
    print("| Work | statics_kit | Beside | Ratio | Target | Met |\n|:--|--:|--:|--:|:--|:--|")
    for name in sys.argv[1:] or BENCHMARKS:
        for row in BENCHMARKS[name]():
            print(f"| {' | '.join(row[:-1])} | {'yes' if row.met else 'no'} |", flush=True)
