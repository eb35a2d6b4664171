using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// The coordinator's side of Anderson acceleration. From the inner products of the last outer steps' distances (see
/// <see cref="MixingHistory"/>) it finds the weights, adding up to 1, whose mix of those distances is shortest.
/// </summary>
internal sealed class Anderson(int memory)
{
    private static readonly double Ridge = Knobs.Get("AAREG", 1e-3), Worse = Knobs.Get("AAWORSE", 2);

    private readonly int _places = MixingHistory.Places(memory);
    private readonly double[] _products = new double[MixingHistory.Places(memory) * MixingHistory.Places(memory)];
    private readonly double[] _factors = new double[MixingHistory.Places(memory) * MixingHistory.Places(memory)];

    /// <summary>The place of the step under way.</summary>
    private int _newest;

    /// <summary>The steps in the ring that count, the one under way included.</summary>
    private int _count;

    /// <summary>Adds up the regions' inner products for the step under way.</summary>
    public void Record(IReadOnlyList<Message> replies)
    {
        for (int place = 0; place < _places; place++)
        {
            double sum = 0;
            for (int region = 0; region < replies.Count; region++)
            {
                sum += replies[region].Read();
            }

            _products[(_newest * _places) + place] = _products[(place * _places) + _newest] = sum;
        }
    }

    /// <summary>Ends an outer step: writes the next one's place and the weights of its start.</summary>
    public void Mix(Message request)
    {
        if (_places == 0)
        {
            return;
        }

        var values = request.Extend(1 + _places);
        values.Clear();
        if (_count > 1 && Product(0, 0) > Worse * Worse * Product(1, 1))
        {
            // The last mix overshot. Go on from the plain step before it, with an empty memory.
            values[1 + PlaceOf(1)] = 1;
            _count = 0;
        }
        else if (_count > 1)
        {
            Weigh(values[1..]);
        }

        (_newest, _count) = ((_newest + 1) % _places, Math.Min(_count + 1, _places));
        values[0] = _newest;
    }

    public void Save(Message state)
    {
        state.Write(_newest, _count);
        state.Write(_products);
    }

    public void Load(Message state)
    {
        (_newest, _count) = (state.ReadIndex(_places + 1), state.ReadIndex(_places + 1));
        state.Read(_products.Length).CopyTo(_products);
    }

    private int PlaceOf(int age) => (_newest - age + _places) % _places;

    private double Product(int firstAge, int secondAge) => _products[(PlaceOf(firstAge) * _places) + PlaceOf(secondAge)];

    /// <summary>Minimises ‖f₀ + Σ γᵢ(fᵢ − f₀)‖² + ridge·‖f₀‖²‖γ‖² over the older distances fᵢ, by Gaussian elimination.</summary>
    private void Weigh(Span<double> weights)
    {
        int size = _count - 1;
        Span<double> gamma = stackalloc double[size];
        var matrix = _factors.AsSpan();
        for (int i = 0; i < size; i++)
        {
            gamma[i] = Product(0, 0) - Product(i + 1, 0);
            for (int j = 0; j < size; j++)
            {
                matrix[(i * size) + j] = Product(i + 1, j + 1) - Product(0, j + 1) + gamma[i] + (i == j ? Ridge * Product(0, 0) : 0);
            }
        }

        for (int pivot = 0; pivot < size; pivot++)
        {
            for (int row = 0; row < size; row++)
            {
                double multiple = row == pivot ? 0 : matrix[(row * size) + pivot] / matrix[(pivot * size) + pivot];
                gamma[row] -= multiple * gamma[pivot];
                for (int column = pivot; column < size; column++)
                {
                    matrix[(row * size) + column] -= multiple * matrix[(pivot * size) + column];
                }
            }
        }

        weights[_newest] = 1;
        for (int i = 0; i < size; i++)
        {
            weights[_newest] -= weights[PlaceOf(i + 1)] = gamma[i] / matrix[(i * size) + i];
        }

        if (!double.IsFinite(weights[_newest]))
        {
            weights.Clear();
        }
    }
}
