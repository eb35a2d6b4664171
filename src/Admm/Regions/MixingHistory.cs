using System.Numerics.Tensors;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// A region's memory for Anderson acceleration. An outer step maps u = (x̄, λ) to an image; this keeps the last images
/// and their distances from their origins in a ring. The coordinator sees only inner products of those distances, and
/// answers with the weights of the mix of images from which the next step starts.
/// </summary>
internal sealed class MixingHistory
{
    private readonly Consensus _consensus;
    private readonly int _rows;
    private readonly double[] _origin;
    private readonly double[] _scaled;
    private readonly double[][] _images;
    private readonly double[][] _distances;

    /// <summary>The ring's newest place, as an array so that it is saved with the rest.</summary>
    private readonly double[] _newest = [0];

    public MixingHistory(Consensus consensus, int memory)
    {
        (_consensus, _rows) = (consensus, consensus.Global.Length);
        (_origin, _scaled) = (new double[2 * _rows], new double[2 * _rows]);
        _images = [.. Enumerable.Range(0, Places(memory)).Select(_ => new double[2 * _rows])];
        _distances = [.. _images.Select(_ => new double[2 * _rows])];
    }

    public double[][] State => [_newest, _origin, .. _images, .. _distances];

    /// <summary>The ring's length.</summary>
    public static int Places(int memory) => memory > 0 ? memory + 1 : 0;

    /// <summary>Stores the step's image so far, and writes its distance's inner product with each one in the ring.</summary>
    public void Record(Message reply)
    {
        if (_images.Length == 0)
        {
            return;
        }

        double[] image = _images[(int)_newest[0]], distance = _distances[(int)_newest[0]];
        _consensus.Global.CopyTo(image, 0);
        TensorPrimitives.MultiplyAdd(_consensus.Beta, _consensus.Z, _consensus.Lambda, image.AsSpan(_rows));
        TensorPrimitives.Subtract(image, _origin, distance);

        // Dividing by the step that λ takes per unit of disagreement makes both halves distances in g.
        double w = Knobs.Get("AAW", 1);
        for (int row = 0; row < _rows; row++)
        {
            double beta = _consensus.Beta[row], rho = _consensus.Rho[row];
            distance[_rows + row] *= w * (beta + rho) / (beta * rho);
        }

        foreach (double[] other in _distances)
        {
            reply.Write(Consensus.Dot(distance, other));
        }
    }

    /// <summary>Reads the ring's next place and a weight for each image. Unless all are zero, x̄ and λ become the mix.</summary>
    public void Mix(Message request, double maxMultiplier)
    {
        if (_images.Length == 0)
        {
            return;
        }

        _newest[0] = request.ReadIndex(_images.Length);
        var weights = request.Read(_images.Length);
        if (weights.ContainsAnyExcept(0))
        {
            Array.Clear(_origin);
            for (int place = 0; place < weights.Length; place++)
            {
                TensorPrimitives.MultiplyAdd(_images[place], weights[place], _origin, _origin);
            }

            _origin.AsSpan(0, _rows).CopyTo(_consensus.Global);
            TensorPrimitives.Clamp(_origin.AsSpan(_rows), -maxMultiplier, maxMultiplier, _consensus.Lambda);
        }

        _consensus.Global.CopyTo(_origin, 0);
        _consensus.Lambda.CopyTo(_origin, _rows);
    }
}
