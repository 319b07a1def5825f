using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// Writes the search for a <see cref="Solution"/> as loops, which any engine can run. Uncoupled elements each go their own way.
/// </summary>
internal sealed class EquationSolver(Solution solution)
{
    private const double StepTolerance = 1e-11;
    private const double ShortestStep = 1e-30;

    private readonly ImplicitEquation equation = solution.Equation;

    public Node Solve()
    {
        var (start, options) = (Elementwise.Broadcast(solution.Operands[0], solution.Shape), equation.Options);
        if (equation.IsFixedPoint && options.PlainIteration)
            return Iterated(start, options.MaxIterations ?? 10_000);
        var near = equation.IsFixedPoint && options.AveragedSteps > 0 ? Averaged(start, options.AveragedSteps) : start;
        return Newton(near, options.MaxIterations ?? 200);
    }

    private static Node IsFinite(Node x) => Holds(Abs(x) < double.PositiveInfinity);

    private static Node Holds(Node condition) => !Algebra.IsNaN(condition) & condition;

    private Node Residual(Node x) => solution.Bind(x)(equation.Residual);

    private Node Size(Node x) => Reduce.Max(Abs(x), equation.Coupled);

    // Stops when rounding is all that changes. The result counts only if the last change was negligible.
    private Node Iterated(Node start, int limit) => Loop.Of(
        [start, Size(start) + double.PositiveInfinity],
        state =>
        {
            var change = Residual(state[0]);
            var settled = (Size(change) <= 4e-16 * Size(state[0]))
                | ((Size(change) <= 1e-13 * Size(state[0])) & (Size(change) >= state[1]));
            return ([state[0] + change, Size(change)], !settled & IsFinite(Size(change)));
        },
        state => Where(IsFinite(Size(state[0])) & (state[1] <= 1e-13 * Size(state[0])), state[0], double.NaN),
        limit);

    // Where averaging makes matters worse, Newton's method begins from the start.
    private Node Averaged(Node start, int limit) => Loop.Of(
        [start],
        state =>
        {
            var change = Residual(state[0]);
            return ([state[0] + 0.5 * change], Size(change) > 1e-6 * Size(state[0]));
        },
        state => Where(Holds(Size(Residual(state[0])) <= Size(Residual(start))), state[0], start),
        limit);

    // The states are the best x, its Newton step, |F| there, the share of the step to try next, and whether x + step is the answer.
    private Node Newton(Node start, int limit)
    {
        Node Each(double value) => Elementwise.Broadcast(value, solution.Shape.Without(equation.Coupled));
        return Loop.Of(
            [start, Elementwise.Broadcast(0, solution.Shape), Each(double.PositiveInfinity), Each(1), Each(0)],
            NewtonStep,
            state => Where(state[4], state[0] + state[1], double.NaN),
            limit);
    }

    private (Node[], Node) NewtonStep(Node[] state)
    {
        var (x, step, misfit, share, done) = (state[0], state[1], state[2], state[3], state[4]);
        var trial = x + share * step;
        var bound = solution.Bind(trial);
        var residual = bound(equation.Residual);
        var trialMisfit = equation.Coupled.Length == 0 ? Abs(residual) : Sqrt(Reduce.Sum(Square(residual), equation.Coupled));
        var solved = LinearSolve.Of(bound(equation.Jacobian), -residual, equation.Coupled, Shapes.Of(equation.Aliases));
        var trialStep = Where(trialMisfit, Gather.Rename(solved, equation.Aliases, equation.Coupled), 0);

        // At a flat spot Newton has no step, so the search moves a little aside and begins again. A vertical spot proves nothing.
        var accept = !done & Holds(trialMisfit < (1 - 1e-4 * share) * misfit);
        var usable = IsFinite(Size(trialStep)) & (!trialMisfit | Holds(Size(trialStep) > 0));
        var restart = accept & !usable & !IsFinite(misfit);
        accept &= usable;
        var converged = accept & Holds(Size(trialStep) <= StepTolerance * Size(trial));

        // A full step that is tiny and gains nothing has met rounding. The absolute part serves a root at zero.
        var atRounding = !accept & IsFinite(misfit) & (share == 1)
            & Holds(Size(step) <= 1e-8 * Size(x) + 1e-15) & Holds(trialMisfit >= misfit);
        var finished = done | converged | atRounding;
        var nextShare = Where(accept | restart, 1, Where(share > 0.01, 0.5, 0.1) * share);
        Node[] next =
        [
            Where(restart, trial + 0.01 * (Abs(trial) + 1), Where(accept, trial, x)), Where(accept, trialStep, step),
            Where(accept, trialMisfit, misfit), nextShare, finished,
        ];
        return (next, !finished & (nextShare > ShortestStep) & (accept | restart | IsFinite(misfit)));
    }
}
