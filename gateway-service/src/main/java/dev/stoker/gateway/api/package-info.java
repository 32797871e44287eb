/**
 * The routes under /api/v1 that answer with one document. SmallRye OpenAPI generates the schemas below, and those of
 * their parts, from the records; http-api.yaml describes the routes.
 */
@NullMarked
@OpenAPIDefinition(
        info = @Info(title = "Stoker", version = "0.1.0"),
        components =
                @Components(
                        schemas = {
                            @Schema(name = "ApplicationStatus", implementation = ApplicationStatus.class),
                            @Schema(name = "ApplicationEvent", implementation = ApplicationEvent.class),
                            @Schema(name = "ObjectStatus", implementation = ObjectStatus.class),
                            @Schema(name = "ScheduleStatus", implementation = ScheduleStatus.class),
                            @Schema(name = "QueueStatus", implementation = QueueStatus.class),
                            @Schema(name = "ObjectEvent", implementation = ObjectEvent.class),
                            @Schema(name = "Transition", implementation = Transition.class),
                            @Schema(name = "Preemption", implementation = Preemption.class),
                            @Schema(name = "UnknownDriver", implementation = UnknownDriver.class),
                            @Schema(name = "DryRun", implementation = DryRun.class),
                            @Schema(name = "Problem", implementation = Problem.class)
                        }))
package dev.stoker.gateway.api;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.readmodel.Transition;
import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.NullMarked;
