using System.Globalization;

namespace HraElicit.Files.OpenPsa;

/// <summary>Works out expressions. After a fault the value is NaN, which passes upward without a second fault.</summary>
internal sealed class Expressions(Definitions names, double? missionTime)
{
    private Dictionary<Definition, Frame>? parameters;
    private bool usedTime;
    private bool usedDeviate;

    public double? Probability(MefElement expression, string scope, string owner)
    {
        var value = Value(expression, scope);
        if (value is < 0 or > 1)
        {
            RefuseRange(expression, owner, value);
        }

        return value is >= 0 and <= 1 ? value + 0.0 : null;
    }

    public double Value(MefElement expression, string scope) => expression.Tag == "float" ? Number(expression) : Walk(expression, scope);

    public void AddWarnings(List<string> warnings)
    {
        if (usedTime && missionTime is null)
        {
            warnings.Add("The model uses the mission time, and none was given. It is taken as 8,760 hours.");
        }

        if (usedDeviate)
        {
            warnings.Add("Random deviates are taken at their means. Their spread is in no result.");
        }
    }

    private void RefuseRange(MefElement expression, string owner, double value) =>
        names.Refuse(expression, $"The probability of '{owner}' is {value.ToString(CultureInfo.InvariantCulture)}. It must be from 0 to 1.");

    private double Number(MefElement element) =>
        double.TryParse(element["value"], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            && element.Children.Count == 0
            ? value
            : Refuse(element, "'" + element["value"] + "' is not a number. Write one such as value=\"0.003\" or value=\"3e-3\".");

    private double Refuse(MefElement element, string message)
    {
        names.Refuse(element, message);
        return double.NaN;
    }

    // Keeps its own stack, since expressions and chains of parameters may nest without limit.
    private double Walk(MefElement expression, string scope)
    {
        parameters ??= [];
        List<Frame> path = [new(expression, scope, null)];
        while (true)
        {
            var frame = path[^1];
            if (frame.Arguments.Count < frame.Element.Children.Count)
            {
                var child = frame.Element.Children[frame.Arguments.Count];
                path.Add(new(child, frame.Scope, null));
                continue;
            }

            if (frame.Parameter is null && frame.Element.Tag == "parameter" && frame.Arguments.Count == 0)
            {
                Enter(frame, path);
                continue;
            }

            var value = frame.Value ??= Apply(frame);
            path.RemoveAt(path.Count - 1);
            if (path.Count == 0)
            {
                return value;
            }

            // A histogram's bin gives its upper bound and its weight.
            path[^1].Arguments.Add(value);
            path[^1].Weights.AddRange(frame.Element.Tag == "bin" ? frame.Arguments.Skip(1) : []);
        }
    }

    private void Enter(Frame reference, List<Frame> path)
    {
        if (names.Resolve(reference.Element, reference.Scope) is not { Element.Children.Count: 1 } definition)
        {
            reference.Arguments.Add(double.NaN);
        }
        else if (reference.Element["unit"] is { } unit && definition.Element["unit"] is { } defined && unit != defined)
        {
            reference.Arguments.Add(
                Refuse(reference.Element, $"'{definition.Name}' is used in {unit}, but defined in {defined}. Units are not converted: use one."));
        }
        else if (!parameters!.TryGetValue(definition, out var known))
        {
            path.Add(parameters[definition] = new(definition.Element, definition.Scope, definition));
        }
        else if (known.Value is { } value)
        {
            reference.Arguments.Add(value);
        }
        else
        {
            var cycle = path.Skip(path.IndexOf(known)).Select(frame => frame.Parameter?.Name).OfType<string>().Take(60).Append(definition.Name);
            reference.Arguments.Add(Refuse(reference.Element, $"These parameters form a cycle: {string.Join(" → ", cycle)}. Give one of them a value."));
        }
    }

    private double Apply(Frame frame)
    {
        var (element, arguments) = (frame.Element, frame.Arguments);
        if (arguments.Exists(double.IsNaN))
        {
            return double.NaN;
        }

        switch (element.Tag)
        {
            case "float" or "int":
                return Number(element);
            case "bool":
                return element["value"] is "true" or "1" ? 1
                    : element["value"] is "false" or "0" ? 0
                    : Refuse(element, "<bool> needs the value true or false.");
            case "parameter":
            case "define-parameter" when frame.Parameter is not null:
            case "bin" when arguments.Count == 2:
                return arguments[0];
            case "system-mission-time":
                usedTime = true;
                return element["unit"] is null or "hours" ? missionTime ?? OpenPsaReader.UsualMissionTime
                    : Refuse(element, $"The mission time is in hours, not {element["unit"]}. Units are not converted: divide it yourself.");
            default:
                usedDeviate |= element.Tag == "histogram" || element.Tag.EndsWith("-deviate", StringComparison.Ordinal);
                var value = element.Tag == "histogram" ? Operations.Histogram(arguments, frame.Weights) : Operations.Apply(element.Tag, arguments);
                var shown = string.Join(", ", arguments.Take(12).Select(argument => argument.ToString(CultureInfo.InvariantCulture)));
                return value is null
                    ? Refuse(element, $"<{element.Tag}> with {arguments.Count} arguments is not supported. Correct it, or give its value as a <float>.")
                    : double.IsFinite(value.Value) ? value.Value
                    : Refuse(element, $"<{element.Tag}> has no value for ({shown}). Check the order and the range of its arguments.");
        }
    }

    private sealed class Frame(MefElement element, string scope, Definition? parameter)
    {
        public MefElement Element { get; } = element;

        public string Scope { get; } = scope;

        public Definition? Parameter { get; } = parameter;

        public List<double> Arguments { get; } = [];

        public List<double> Weights { get; } = [];

        public double? Value { get; set; }
    }
}
