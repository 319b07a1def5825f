namespace Modeling.Benchmarks;

/// <summary>Every workload, with its rivals and targets. The rules by which the peers stop their searches set the tolerances.</summary>
internal static class Catalogue
{
    public static Workload[] All { get; } =
    [
        new("mixture", "Normal mixture, 1e6 rows: value, gradient and Hessian", Hessians.Mixture,
            new("hand-derived C", 1 / 1.15, 1e-6, peers => peers.InC("mixture")),
            new("JAX", 14, 1e-8, peers => peers.InPython("jax", "mixture", "mixture")))
        { HasPaths = true, DataMegabytes = 8 },
        new("mixture-avx2", "The same with AVX2 alone", Hessians.Mixture,
            new Rival("hand-derived C for AVX2", 1 / 1.5, 1e-6, peers => peers.InC("mixture", "haswell")))
        { UsesAvx2 = true },
        new("probit", "Probit, 1e6 x 10: whole fit", Fits.Probit,
            new("JAX", 12, 1e-6, peers => peers.InPython("jax", "probit", "probit")),
            new("statsmodels", 12, 1e-6, peers => peers.InPython("statsmodels", "probit", "probit")))
        { HasPaths = true, DataMegabytes = 80, Seconds = 6 },
        new("wage", "Exponential wage, 1e6 rows: two-step GMM", Fits.Wage,
            new("JAX", 10, 1e-4, peers => peers.InPython("jax", "wage", "wage")),
            new("statsmodels", 10, 1e-4, peers => peers.InPython("statsmodels", "wage", "wage")))
        { HasPaths = true, DataMegabytes = 40, Seconds = 6 },
        new("wide", "Logit, 1e5 x 200: whole fit", Fits.WideLogit,
            new("JAX", 2.5, 1e-6, peers => peers.InPython("jax", "wide", "wide")),
            new("statsmodels", 2.5, 1e-6, peers => peers.InPython("statsmodels", "wide", "wide")))
        { HasPaths = true, DataMegabytes = 160, Seconds = 4 },
        new("wide-hessian", "Its value, gradient and Hessian", Hessians.WideLogit,
            new Rival("OpenBLAS's syrk alone", null, 1e-10, peers => peers.InPython("numpy", "syrk", "wide"))),
        new("wider", "Logit, 1e5 x 400: whole fit", Fits.WiderLogit) { Target = "4 times 1e5 x 200" },
        new("multinomial", "Multinomial logit, 1e5 rows, 270 parameters: whole fit", Fits.Multinomial,
            new Rival("statsmodels", 4, 1e-6, peers => peers.InPython("statsmodels", "multinomial", "multinomial")))
        { HasPaths = true, DataMegabytes = 24, Seconds = 4 },
        new("alternatives", "Conditional logit, 20,000 sets of 30, with constants: whole fit", Kinds.Alternatives, InNumPy("alternatives")),
        new("instruments", "Linear GMM, 1e5 rows, 101 instruments: two steps", Kinds.Instruments, InNumPy("instruments")),
        new("equations", "Linear GMM, 1e5 rows, 20 equations, 220 moments: two steps", Kinds.Equations, InNumPy("equations")),
        new("workers", "Workers and firms, 1e6 rows, 110,000 effects, clustered: whole fit", ManyEffects.Workers,
            new Rival("fixest", 1, 1e-5, peers => peers.InR("fixest", "workers")))
        { DataMegabytes = 40 },
        new("gravity", "Poisson gravity, 38,325 rows, 6,000 effects, clustered: whole fit", ManyEffects.Gravity,
            new Rival("fixest", 1, 1e-4, peers => peers.InR("fixest", "gravity", ManyEffects.TradeFile(peers.Folder))))
        { NeedsReference = true },
        new("xi", "Xi of the skill model, 62 simulated jobs", SkillJacobian.Automatic,
            new Rival("hand-coded C#", 0.5, 0, _ => Measurement.Of(SkillJacobian.ByHand(), 2)))
        { HasPaths = true },
        new("skills", "Skill model, two equations, real data: whole fit", Fits.RealSkills,
            new Rival("hand-coded SciPy", 3, 1e-4, peers => peers.InPython("scipy", "skills")))
        { HasPaths = true, NeedsReference = true, Seconds = 4 },
        new("skills-three", "Skill model, three equations, real data: whole fit", Fits.RealSkillsInThree) { NeedsReference = true },
        new("skills-simulated", "Skill model, three equations, 62 simulated jobs: whole fit", Fits.SimulatedSkills)
        { DataMegabytes = 0.07, Seconds = 4 },
        new("quadrature", "Job search, 200,000 rows x 28 nodes: value, gradient and Hessian", Hessians.SearchByQuadrature,
            new Rival("JAX", 7, 1e-8, peers => peers.InPython("jax", "quadrature", "search")))
        { HasPaths = true, DataMegabytes = 4.8 },
        new("mixed-logit", "Panel mixed logit, 20,000 choices x 200 draws: value, gradient and Hessian", Hessians.MixedLogit,
            new Rival("JAX", 7, 1e-8, peers => peers.InPython("jax", "mixed-logit", "choices", "draws")))
        { HasPaths = true, DataMegabytes = 11.4 },
        new("port-wage", "Wage model, 1e6 rows: Jacobian of the moments", Ports.Wage, ByHand(Ports.WageByHand)),
        new("port-wage-xi", "Wage model, 1e6 rows: Xi, stored whole", Ports.WageXi, ByHand(Ports.WageXiByHand)),
        new("port-labor", "Labour supply model, 1e6 rows: Jacobian of the moments", Ports.LaborSupply, ByHand(Ports.LaborSupplyByHand)),
        new("port-roy", "Roy model, 1e6 rows: Hessian of the selection step", Ports.Roy, ByHand(Ports.RoyByHand)),
        new("port-search", "Search model, 1e6 rows: Hessian", Ports.Search, ByHand(Ports.SearchByHand)),
        new("csv", "Loading a CSV file, 1e6 x 10", Files.LoadCsv,
            new Rival("pandas", 1, 1e-15, peers => peers.InPython("statsmodels", "csv", "probit"))),
        new("small-probit", "Probit, 500 x 2: whole fit", Fits.SmallProbit) { Target = "1 ms", Seconds = 8 },
        new("small-wage", "Exponential wage, 500 rows: two-step GMM", Fits.SmallWage) { Target = "1 ms", Seconds = 8 },
        new("tool", "The tool from a cold process: wage model, 2,000 rows", Files.ColdTool) { Target = "500 ms" },
        new("single-file", "A single-file program from `dotnet run` to the table: the same model", Files.SingleFile) { Seconds = 8 },
    ];

    private static Rival InNumPy(string job) => new("hand-derived NumPy", null, 1e-6, peers => peers.InPython("numpy", job, job));

    private static Rival ByHand(Func<Func<double[]>> prepare) => new("hand-coded C#", 1, 1e-7, _ => Measurement.Of(prepare(), seconds: 2));
}
