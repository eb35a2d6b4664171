using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// Takes a run's checkpoints, and returns to the last. The coordinator writes its file after every region has written
/// its own, so the checkpoint that it names is always whole.
/// </summary>
internal sealed class Checkpoints
{
    public const string FileName = "coordinator.checkpoint";

    private static readonly JsonSerializerOptions WithoutDefaults = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    private readonly CheckpointFile _file;
    private readonly CoordinatorOptions _options;
    private (CheckpointId Id, SavedState State)? _last;
    private long _lastTakenAt = Stopwatch.GetTimestamp();

    public Checkpoints(string folder, Layout layout, OpfOptions run, CoordinatorOptions options)
    {
        // The limits on time and rounds may change when a run is resumed. Whatever steers the iterations may not.
        double? price = run.Study.SoftBalance ? run.Study.ImbalancePrice : null;
        var subject = new { layout.Split, run.Method, run.Preset, run.Objective, run.Finish, run.Tolerance, run.LinearSolver, run.Parameters, ImbalancePrice = price, run.Study.KeepEnergy };
        (_file, _options) = (new(Path.Join(folder, FileName), JsonSerializer.SerializeToUtf8Bytes(subject, WithoutDefaults)), options);
        try
        {
            _last = _file.Exists ? _file.Read(FirstCheckpointFormat.OfCoordinator) : null;
        }
        catch (Exception error) when (error is InputException or ProtocolException)
        {
            StartAfresh(error.Message);
        }
    }

    /// <summary>How many this process has taken.</summary>
    public int Taken { get; private set; }

    public void TakeIfDue(Coordinator coordinator, RemoteRegions regions, bool finishIsNext)
    {
        if (!finishIsNext && Stopwatch.GetElapsedTime(_lastTakenAt) < _options.CheckpointInterval)
        {
            return;
        }

        var id = new CheckpointId(Guid.NewGuid(), 1 - (_last?.Id.Slot ?? 1));
        regions.Send(new SaveOrder(id));
        var state = coordinator.Save();
        _file.Write(id, state);
        (_last, _lastTakenAt) = ((id, state), Stopwatch.GetTimestamp());
        Taken++;
    }

    /// <summary>Returns a new coordinator and fresh regions to the last checkpoint, if there is one.</summary>
    /// <exception cref="SessionLostException">A party cannot load it. The next session starts from the beginning.</exception>
    public void Restore(Coordinator coordinator, RemoteRegions regions)
    {
        if (_last is not var (id, state))
        {
            return;
        }

        try
        {
            coordinator.Load(state);
            regions.Send(new LoadOrder(id));
            _options.Log?.Invoke("Resuming from the last checkpoint.");
        }
        catch (Exception error) when (error is ProtocolException or SessionLostException { Fault: Fault.NoCheckpoint })
        {
            StartAfresh(error.Message);
            throw new SessionLostException(error.Message, Fault.NoCheckpoint);
        }
    }

    public void Delete() => _file.Delete();

    private void StartAfresh(string cause)
    {
        _last = null;
        _options.Log?.Invoke($"{cause} The run starts from the beginning.");
    }
}
