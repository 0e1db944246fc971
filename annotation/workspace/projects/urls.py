from django.urls import include, path

from annotation.workspace.projects import api
from annotation.workspace.projects.views import project, team

app_name = "projects"

_pages = [
    path("guidelines", project.guidelines, name="guidelines"),
    path("settings", project.project_settings, name="settings"),
    path("settings/delete", project.delete_project, name="delete"),
    path("team", team.team, name="team"),
    path("team/members", team.add_member, name="add-member"),
    path("team/members/<int:member_id>", team.change_member, name="member"),
    path("team/invitations", team.invite, name="invite"),
    path("team/invitations/<int:invitation_id>/revoke", team.revoke_invitation, name="revoke"),
]
urlpatterns = [
    path("projects", project.project_list, name="list"),
    path("projects/new", project.new_project, name="new"),
    path("projects/<int:project_id>", project.overview, name="overview"),
    path("projects/<int:project_id>/", include(_pages)),
    path("join/<slug:secret>", team.join, name="join"),
]

_api = [
    path("members", api.Members.as_view(), name="members"),
    path("members/<int:member_id>", api.Member.as_view(), name="member"),
    path("invitations", api.Invitations.as_view(), name="invitations"),
    path("invitations/<int:invitation_id>", api.InvitationDetail.as_view(), name="invitation"),
]
api_routes = [
    path("projects", api.Projects.as_view(), name="projects"),
    path("projects/<int:project_id>", api.ProjectDetail.as_view(), name="project"),
    path("projects/<int:project_id>/", include(_api)),
    path("join", api.Join.as_view(), name="join"),
]
