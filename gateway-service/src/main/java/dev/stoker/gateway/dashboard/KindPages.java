package dev.stoker.gateway.dashboard;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;
import static dev.stoker.gateway.ServedKinds.QUEUES;
import static dev.stoker.gateway.ServedKinds.SCHEDULES;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.dashboard.views.ListQuery;
import dev.stoker.gateway.dashboard.views.ObjectList;
import dev.stoker.gateway.dashboard.views.ObjectPage;
import dev.stoker.gateway.dashboard.views.PageFrame;
import dev.stoker.gateway.dashboard.views.QueueMembers;
import dev.stoker.gateway.dashboard.views.QueueSheet;
import dev.stoker.gateway.dashboard.views.QueueView;
import dev.stoker.gateway.dashboard.views.QueuesView;
import dev.stoker.gateway.dashboard.views.ScheduleSheet;
import dev.stoker.gateway.dashboard.views.ScheduleView;
import dev.stoker.gateway.dashboard.views.SchedulesView;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.ListScope;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.QueueFilter;
import dev.stoker.gateway.readmodel.ReadModel;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.jboss.resteasy.reactive.RestPath;

/** The pages of schedules and queues. What they show of applications needs the rights on applications as well. */
@Path("/")
public class KindPages {
    private static final int ROWS_SHOWN = 50;
    private static final Set<String> FILTERS = Set.of("namespace", "search");

    private final ReadModel readModel;
    private final AccessControl access;
    private final Visits visits;
    private final Html html;
    private final Clock clock;

    KindPages(ReadModel readModel, AccessControl access, Visits visits, Html html, Clock clock) {
        this.readModel = readModel;
        this.access = access;
        this.visits = visits;
        this.html = html;
        this.clock = clock;
    }

    @GET
    @Path("ui/schedules")
    public Response schedules(HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            ObjectList list = list(SCHEDULES, request, caller);
            return html.page(
                    new PageFrame("Schedules", "schedules", caller.user(), list.watch()),
                    SchedulesView.of(list, clock.instant()));
        });
    }

    @GET
    @Path("ui/schedules/{namespace}/{name}")
    public Response schedule(@RestPath String namespace, @RestPath String name, HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            ObjectPage page = page(caller, PathNames.key(SCHEDULES, namespace, name));
            ScheduleView view = new ScheduleView(
                    page,
                    ScheduleSheet.of(page.object(), page.now()),
                    access.allows(caller, RbacVerb.GET, APPLICATIONS, namespace, null),
                    access.allows(caller, RbacVerb.LIST, APPLICATIONS, namespace, null));
            return html.page(new PageFrame(name + " · Schedule", "schedule", caller.user(), page.watch()), view);
        });
    }

    @GET
    @Path("ui/queues")
    public Response queues(HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            ObjectList list = list(QUEUES, request, caller);
            List<QueueSheet> rows =
                    list.page().items().stream().map(this::sheet).toList();
            return html.page(
                    new PageFrame("Queues", "queues", caller.user(), list.watch()), new QueuesView(list, rows));
        });
    }

    @GET
    @Path("ui/queues/{namespace}/{name}")
    public Response queue(@RestPath String namespace, @RestPath String name, HttpServerRequest request) {
        return visits.signedIn(request, caller -> {
            ObjectPage page = page(caller, PathNames.key(QUEUES, namespace, name));
            boolean listable = access.allows(caller, RbacVerb.LIST, APPLICATIONS, namespace, null);
            QueueView view = new QueueView(
                    page,
                    sheet(page.object()),
                    listable ? List.of(members(page, true, request), members(page, false, request)) : List.of());
            return html.page(new PageFrame(name + " · Queue", "queue", caller.user(), page.watch()), view);
        });
    }

    private ObjectList list(KindNames kind, HttpServerRequest request, Caller caller) {
        ListQuery query = ListQuery.of(request::getParam);
        ListFilter filter = ListFilter.parse(
                name -> FILTERS.contains(name) ? request.params().getAll(name) : List.of());
        ListScope scope = ListScope.of(filter.within(access.visible(caller, kind, filter.namespace())));
        Page<ObjectStatus> page = readModel.page(kind, ObjectStatus.class, scope, query.cursor(), ROWS_SHOWN);
        boolean creatable = page.items().isEmpty()
                || page.items().stream()
                        .map(ObjectStatus::namespace)
                        .distinct()
                        .anyMatch(namespace -> access.allows(caller, RbacVerb.CREATE, kind, namespace, null));
        return new ObjectList(
                kind.route(),
                query,
                visits.namespaces(kind, access.visible(caller, kind, null), query.namespace()),
                page,
                creatable);
    }

    private ObjectPage page(Caller caller, ObjectKey key) {
        access.require(caller, RbacVerb.GET, ServedKinds.of(key).orElseThrow(), key.namespace(), key.name());
        return new ObjectPage(
                (ObjectStatus) access.shown(caller, readModel.existing(key, ObjectStatus.class)),
                readModel.events(key, ObjectEvent.class),
                visits.rights(caller, key),
                clock.instant());
    }

    private QueueSheet sheet(ObjectStatus queue) {
        return new QueueSheet(
                queue,
                QueueStatus.of(queue),
                readModel.waitingSince(queue.key()).orElse(null),
                clock.instant());
    }

    private QueueMembers members(ObjectPage queue, boolean waiting, HttpServerRequest request) {
        ObjectKey key = queue.object().key();
        String cursor = new QueryParameters(request).text(QueueMembers.parameter(waiting));
        Page<ApplicationStatus> page = readModel.members(
                new QueueFilter(key.namespace(), key.name(), waiting), ListScope.of(any -> true), cursor, ROWS_SHOWN);
        return new QueueMembers(key, waiting, page, cursor == null, queue.now());
    }
}
