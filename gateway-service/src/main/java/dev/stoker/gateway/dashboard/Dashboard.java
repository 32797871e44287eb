package dev.stoker.gateway.dashboard;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.PublishedSpec;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.api.RerunSources;
import dev.stoker.gateway.api.RerunSources.RerunSource;
import dev.stoker.gateway.dashboard.views.Affiliation;
import dev.stoker.gateway.dashboard.views.ApplicationView;
import dev.stoker.gateway.dashboard.views.Links;
import dev.stoker.gateway.dashboard.views.ListQuery;
import dev.stoker.gateway.dashboard.views.ListView;
import dev.stoker.gateway.dashboard.views.PageFrame;
import dev.stoker.gateway.dashboard.views.PreemptionsView;
import dev.stoker.gateway.dashboard.views.RerunView;
import dev.stoker.gateway.dashboard.views.SubmitView;
import dev.stoker.gateway.dashboard.views.UnknownDriversView;
import dev.stoker.gateway.http.IgnoredParameters;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.UnknownDrivers;
import dev.stoker.spec.Fault;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jboss.resteasy.reactive.RestPath;

/** The pages of applications. Each needs the same right as the API route that shows the same. */
@Path("/")
public class Dashboard {
    private static final int APPLICATIONS_SHOWN = 50;
    private static final int PREEMPTIONS_SHOWN = 200;
    private static final List<String> LIST_PARAMETERS =
            List.of("namespace", "name", "search", "state", "reason", "label", "since", "until", "removed", "cursor");

    private final ReadModel readModel;
    private final UnknownDrivers unknown;
    private final AccessControl access;
    private final RerunSources reruns;
    private final Visits visits;
    private final Html html;
    private final Clock clock;

    Dashboard(
            ReadModel readModel,
            UnknownDrivers unknown,
            AccessControl access,
            RerunSources reruns,
            Visits visits,
            Html html,
            Clock clock) {
        this.readModel = readModel;
        this.unknown = unknown;
        this.access = access;
        this.reruns = reruns;
        this.visits = visits;
        this.html = html;
        this.clock = clock;
    }

    @GET
    public Response list(HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            ListQuery query = ListQuery.of(request::getParam);
            ListView view = listView(query, request, caller);
            PageFrame frame = new PageFrame("Applications", "list", caller.user(), Links.watch(query.namespace(), ""));
            return html.page(frame, view).status(view.fault() == null ? 200 : 400);
        });
    }

    @GET
    @Path("ui/applications/{namespace}/{name}")
    public Response application(@RestPath String namespace, @RestPath String name, HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            ObjectKey key = PathNames.key(APPLICATIONS, namespace, name);
            access.require(caller, RbacVerb.GET, APPLICATIONS, namespace, name);
            ApplicationStatus status = readModel.run(key, new QueryParameters(request).text("uid"));
            boolean exists = status.removedAt() == null;
            ApplicationView view = new ApplicationView(
                    status,
                    exists ? readModel.events(key, ApplicationEvent.class) : List.of(),
                    exists ? readModel.spec(key).map(PublishedSpec::manifest).orElse(null) : null,
                    visits.rights(caller, key),
                    visits.openable(caller, Affiliation.keys(status)),
                    clock.instant());
            String title = name + " · " + view.badge().label();
            return html.page(new PageFrame(title, "application", caller.user(), Links.watch(namespace, name)), view);
        });
    }

    @GET
    @Path("ui/applications/{namespace}/{name}/rerun")
    public Response rerun(@RestPath String namespace, @RestPath String name, HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            RerunSource source = reruns.find(caller, PathNames.key(APPLICATIONS, namespace, name), null);
            return html.page(
                    new PageFrame("Edit and rerun " + name, "submit", caller.user(), null),
                    SubmitView.of(
                            new RerunView(source.published(), source.rerun().keepsHidden())));
        });
    }

    @GET
    @Path("ui/preemptions")
    public Response preemptions(HttpServerRequest request) {
        return visits.signedIn(
                request,
                caller -> html.page(
                        new PageFrame("Preemptions", "preemptions", caller.user(), Links.watch("", "")),
                        new PreemptionsView(
                                readModel.preemptions(access.visible(caller, APPLICATIONS, null), PREEMPTIONS_SHOWN),
                                clock.instant())));
    }

    @GET
    @Path("ui/unknown-drivers")
    public Response unknownDrivers(HttpServerRequest request) {
        return visits.signedIn(
                request,
                caller -> html.page(
                        new PageFrame("Unknown drivers", "unknown-drivers", caller.user(), null),
                        new UnknownDriversView(access.listable(caller, unknown.all(), null), clock.instant())));
    }

    @GET
    @Path("ui/submit")
    public Response submit(HttpServerRequest request) {
        return visits.signedIn(
                request,
                caller -> html.page(
                        new PageFrame("Submit", "submit", caller.user(), null),
                        SubmitView.from(request.getParam("example"))));
    }

    private ListView listView(ListQuery query, HttpServerRequest request, Caller caller) {
        Predicate<String> everywhere = access.visible(caller, APPLICATIONS, null);
        List<String> namespaces = visits.namespaces(APPLICATIONS, everywhere, query.namespace());
        int unknownDrivers = unknown.isCaughtUp()
                ? access.listable(caller, unknown.all(), null).size()
                : 0;
        List<Fault> ignored = IgnoredParameters.of(LIST_PARAMETERS, request);
        try {
            ListFilter filter = ListFilter.parse(request.params()::getAll);
            Predicate<String> visible =
                    filter.namespace() == null ? everywhere : access.visible(caller, APPLICATIONS, filter.namespace());
            QueryParameters parameters = new QueryParameters(request);
            Page<ApplicationStatus> page = readModel.page(
                    APPLICATIONS,
                    ApplicationStatus.class,
                    parameters.scope(filter.within(visible), clock.instant()),
                    query.cursor(),
                    APPLICATIONS_SHOWN);
            return new ListView(
                    query,
                    namespaces,
                    readModel.counts(parameters.scope(filter.anyState().within(visible), clock.instant())),
                    page,
                    allowing(caller, RbacVerb.UPDATE, page),
                    allowing(caller, RbacVerb.DELETE, page),
                    visits.openable(caller, page.items().stream().flatMap(Affiliation::keys)),
                    unknownDrivers,
                    ignored,
                    null,
                    clock.instant());
        } catch (ProblemException e) {
            if (e.problem().status() != 400) {
                throw e;
            }
            // A half-typed selector is shown beside the form, which keeps what was typed.
            return new ListView(
                    query,
                    namespaces,
                    Map.of(),
                    new Page<>(List.of(), null, ""),
                    Set.of(),
                    Set.of(),
                    Set.of(),
                    unknownDrivers,
                    ignored,
                    e.problem().detail(),
                    clock.instant());
        }
    }

    private Set<String> allowing(Caller caller, RbacVerb verb, Page<ApplicationStatus> page) {
        return page.items().stream()
                .map(ApplicationStatus::namespace)
                .distinct()
                .filter(namespace -> access.allows(caller, verb, APPLICATIONS, namespace, null))
                .collect(Collectors.toSet());
    }
}
