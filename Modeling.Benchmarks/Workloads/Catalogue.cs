namespace Modeling.Benchmarks;

/// <summary>
/// Every workload, with its rivals and targets. The peers' scripts print six digits or fewer, which sets their tolerances.
/// </summary>
internal static class Catalogue
{
    public static Workload[] All { get; } =
    [
        new("mixture", "Normal mixture, 1e6 rows: value, gradient and Hessian", Hessians.Mixture,
            new("PyTorch", 50, 1e-4, peers => peers.FromScript("peers.py", "mixture-hessian/pytorch")),
            new("TMB", 150, 1e-4, peers => peers.FromScript("peers.R", "mixture-hessian/tmb")))
        { HasPaths = true, DataMegabytes = 8 },
        new("probit", "Probit, 1e6 x 10: whole fit", Fits.Probit,
            new Rival("statsmodels", 8, 1e-3, peers => peers.FromScript("peers.py", "probit-fit/statsmodels")))
        { HasPaths = true, DataMegabytes = 80 },
        new("wage", "Exponential wage, 1e6 rows: two-step GMM", Fits.Wage,
            new("statsmodels", 10, 1e-4, peers => peers.FromScript("peers.py", "wage-gmm/statsmodels")),
            new("R gmm", 60, 1e-3, peers => peers.FromScript("peers.R", "wage-gmm/r-gmm")))
        { HasPaths = true, DataMegabytes = 40 },
        new("xi", "Xi of the skill model, 3,162 x 822", SkillJacobian.Automatic,
            new("PyTorch, best mode", 100, 0, BestXiOfPyTorch),
            new("hand-coded C#", 0.5, 0, peers => Measurement.Of(SkillJacobian.ByHand(new(Engine.Default, 1, peers.Folder)), 2)))
        { HasPaths = true, NeedsReference = true },
        new("skills", "Skill model, two equations, real data: whole fit", Fits.RealSkills,
            new Rival("hand-coded SciPy", 3, 1e-4, peers => peers.FromExtra("skills-fit")))
        { HasPaths = true, NeedsReference = true, Seconds = 4 },
        new("skills-simulated", "Skill model, three equations, 62 simulated jobs: whole fit", Fits.SimulatedSkills)
        { DataMegabytes = 0.07, Seconds = 4 },
        new("quadrature", "Job search, 200,000 rows x 28 nodes: value, gradient and Hessian", Hessians.SearchByQuadrature,
            new Rival("PyTorch", 20, 1e-8, peers => peers.FromExtra("quadrature", "search")))
        { HasPaths = true, DataMegabytes = 4.8 },
        new("mixed-logit", "Panel mixed logit, 20,000 choices x 200 draws: value, gradient and Hessian", Hessians.MixedLogit,
            new Rival("PyTorch", 20, 1e-8, peers => peers.FromExtra("mixed-logit", "choices", "draws")))
        { HasPaths = true, DataMegabytes = 11.4 },
        new("port-wage", "Wage model, 1e6 rows: Jacobian of the moments", Ports.Wage, ByHand(Ports.WageByHand)),
        new("port-wage-xi", "Wage model, 1e6 rows: Xi, stored whole", Ports.WageXi, ByHand(Ports.WageXiByHand)),
        new("port-labor", "Labour supply model, 1e6 rows: Jacobian of the moments", Ports.LaborSupply, ByHand(Ports.LaborSupplyByHand)),
        new("port-roy", "Roy model, 1e6 rows: Hessian of the selection step", Ports.Roy, ByHand(Ports.RoyByHand)),
        new("port-search", "Search model, 1e6 rows: Hessian", Ports.Search, ByHand(Ports.SearchByHand)),
        new("csv", "Loading a CSV file, 1e6 x 10", Files.LoadCsv,
            new Rival("pandas", 1, 1e-15, peers => peers.FromExtra("read-csv", "probit"))),
        new("small-probit", "Probit, 500 x 2: whole fit", Fits.SmallProbit) { Target = "1 ms", Seconds = 8 },
        new("small-wage", "Exponential wage, 500 rows: two-step GMM", Fits.SmallWage) { Target = "1 ms", Seconds = 8 },
        new("tool", "The tool from a cold process: wage model, 2,000 rows", Files.ColdTool) { Target = "500 ms" },
    ];

    private static Rival ByHand(Func<Func<double[]>> prepare) => new("hand-coded C#", 1, 1e-7, _ => Measurement.Of(prepare(), seconds: 2));

    private static Measurement? BestXiOfPyTorch(Peers peers)
    {
        string[] modes = ["reverse", "forward-vmap"];
        return modes.Select(mode => peers.FromScript("skills_torch.py", $"skills-xi/pytorch-{mode}")).MinBy(found => found?.Milliseconds);
    }
}
