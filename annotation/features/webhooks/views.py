from datetime import datetime

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.accounts.views.users import site_admin_required
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.features.webhooks import services
from annotation.features.webhooks.forms import HostsForm, NewWebhookForm, WebhookForm
from annotation.features.webhooks.models import AllowedHosts, State


@project_page(Role.MANAGER)
def webhook_list(request: HttpRequest, access: Access) -> HttpResponse:
    project, form = access.project, NewWebhookForm(submitted(request))
    if form.is_valid():
        with refusals(request, form):
            webhook = services.create_webhook(project, **form.cleaned_data)
            return redirect("webhooks:webhook", project.pk, webhook.pk)
    rows = [(webhook, webhook.deliveries.first()) for webhook in project.webhooks.all()]
    return render_page(request, access, "webhooks/list.html", {"form": form, "rows": rows})


@project_page(Role.MANAGER)
@never_cache
def webhook_page(request: HttpRequest, access: Access, webhook_id: int) -> HttpResponse:
    webhook = services.get_webhook(access.project, webhook_id)
    # A form changes its instance, and the page must show what is saved.
    form = WebhookForm(submitted(request), instance=access.project.webhooks.get(pk=webhook.pk))
    if form.is_valid():
        services.update_webhook(webhook, **form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect(request.path)
    page = page_of(request, webhook.deliveries.all(), 20)
    context = {
        "form": form,
        "webhook": webhook,
        "page": page,
        "log": [
            (each, [tried | {"at": datetime.fromisoformat(tried["at"])} for tried in each.tries])
            for each in page
        ],
        "is_sending": any(each.state == State.WAITING and not each.failures for each in page),
        "has_undelivered": webhook.deliveries.filter(failures__gt=0).exists(),
    }
    return render_page(request, access, "webhooks/webhook.html", context)


@project_page(Role.MANAGER)
@require_POST
def act(request: HttpRequest, access: Access, webhook_id: int) -> HttpResponse:
    webhook = services.get_webhook(access.project, webhook_id)
    with refusals(request):
        match request.POST.get("action"):
            case "test":
                services.send_test(webhook)
            case "replay":
                services.replay_undelivered(webhook)
            case "secret":
                services.replace_secret(webhook)
                messages.success(request, _("The secret is replaced. Give it to the receiver."))
            case "delete":
                services.delete_webhook(webhook)
                return redirect("webhooks:list", access.project.pk)
    return redirect("webhooks:webhook", access.project.pk, webhook.pk)


@project_page(Role.MANAGER)
@require_POST
def replay(request: HttpRequest, access: Access, webhook_id: int, delivery_id: int) -> HttpResponse:
    delivery = services.get_delivery(services.get_webhook(access.project, webhook_id), delivery_id)
    with refusals(request):
        services.replay(delivery)
    return redirect("webhooks:webhook", access.project.pk, webhook_id)


@site_admin_required
def allowed_hosts(request: HttpRequest) -> HttpResponse:
    form = HostsForm(submitted(request), initial={"hosts": "\n".join(AllowedHosts.current().hosts)})
    if form.is_valid():
        services.allow_hosts(form.cleaned_data["hosts"])
        messages.success(request, _("Saved."))
        return redirect("webhooks:hosts")
    return render(request, "webhooks/hosts.html", {"form": form})
