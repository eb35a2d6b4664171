namespace TwoLevelAdmm.Admm.Tests;

public class RegionalProblemTests
{
    [Theory]
    [InlineData(AdmmPreset.Tuned)]
    [InlineData(AdmmPreset.Paper)]
    public void Derivatives_match_finite_differences(AdmmPreset preset)
    {
        var whole = Grid.Of(TestNetworks.Everything);
        var random = new Random(5);
        foreach (var grid in RegionGrids.Split(whole, NetworkPartitioner.Assign(whole, RegionChoice.Areas)))
        {
            var model = new AcModel(grid, preset == AdmmPreset.Paper ? Coordinates.Rectangular : Coordinates.Polar, OpfObjective.Cost);
            var coupling = BorderCoupling.Create(preset, model, Border.Of(grid));
            var consensus = new Consensus(coupling.Count);
            for (int row = 0; row < coupling.Count; row++)
            {
                (consensus.Y[row], consensus.Rho[row], consensus.Target[row]) = (100 * random.NextDouble(), 1 + random.NextDouble(), random.NextDouble());
            }

            FiniteDifferences.AssertDerivatives(new RegionalProblem(model, coupling, consensus), model);
        }
    }
}
