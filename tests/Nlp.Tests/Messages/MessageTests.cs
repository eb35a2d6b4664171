namespace TwoLevelAdmm.Nlp.Tests;

public class MessageTests
{
    private readonly Message _message = new("a part");

    [Fact]
    public void A_command_arrives_whole()
    {
        var command = new Command(Operation.Restore, 1)
        {
            Start = StartKind.Resumed,
            Relaxation = 3,
            ObjectiveScale = 4,
            HessianShift = 5,
            RowShift = 6,
            WithoutHessian = true,
            Length = 7,
            DualLength = 8,
            Elasticity = 9,
        };

        command.Write(_message);

        Assert.Equal(command, Command.Read(_message));
        _message.End();
    }

    [Fact]
    public void Every_field_of_a_report_travels_in_the_answer_to_some_operation_and_is_merged()
    {
        foreach (var field in typeof(Report).GetFields())
        {
            object boxed = default(Report);
            field.SetValue(boxed, field.Name == nameof(Report.SmallestGap) ? -2 : 2);

            Assert.Contains((Report)boxed, Enum.GetValues<Operation>().Select(operation =>
            {
                Report total = default;
                ((Report)boxed).Write(operation, _message);
                total.Merge(Report.Read(operation, _message));
                return total;
            }));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-1)]
    [InlineData(0.5)]
    public void A_number_that_names_no_choice_is_refused(double number)
    {
        _message.Write(number);

        Assert.Throws<ProtocolException>(() => _message.ReadChoice<StartKind>());
    }
}
