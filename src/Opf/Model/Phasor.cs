namespace TwoLevelAdmm.Opf;

/// <summary>The two variables that stand for a bus voltage.</summary>
internal enum Coordinates
{
    /// <summary>The angle θ, then the magnitude v.</summary>
    Polar,

    /// <summary>The real part e, then the imaginary part f.</summary>
    Rectangular,
}

/// <summary>A bus voltage e + jf in the forms that the flow equations use.</summary>
/// <param name="E">The real part.</param>
/// <param name="F">The imaginary part.</param>
/// <param name="V">The magnitude.</param>
/// <param name="InverseV">One over the magnitude.</param>
internal readonly record struct Phasor(double E, double F, double V, double InverseV)
{
    public static Phasor Of(Coordinates coordinates, double first, double second)
    {
        if (coordinates == Coordinates.Polar)
        {
            var (sin, cos) = Math.SinCos(first);
            return new(second * cos, second * sin, second, 1 / second);
        }

        double magnitude = Math.Sqrt((first * first) + (second * second));
        return new(first, second, magnitude, 1 / magnitude);
    }
}
