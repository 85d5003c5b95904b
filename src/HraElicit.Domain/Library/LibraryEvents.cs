using HraElicit.Domain.Events;
using HraElicit.Methods.Scales;
using HraElicit.Methods.Weights;

namespace HraElicit.Domain.Library;

/// <summary>Adds a scale to the study's library, or replaces the one of its name.</summary>
[EventName("library-scale-saved")]
public sealed record ScaleSaved(ScaleDefinition Scale) : IDomainEvent;

[EventName("library-scale-removed")]
public sealed record ScaleRemoved(string Name) : IDomainEvent;

/// <summary>Adds a questionnaire to the study's library, or replaces the one of its name.</summary>
[EventName("library-questionnaire-saved")]
public sealed record QuestionnaireSaved(Questionnaire Questionnaire) : IDomainEvent;

[EventName("library-questionnaire-removed")]
public sealed record QuestionnaireRemoved(string Name) : IDomainEvent;
